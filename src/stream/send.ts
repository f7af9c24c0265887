// Writes a response in the form that Lambda streams: its status and headers as JSON, eight zero bytes, then the body.

import type { Writable } from 'node:stream';
import { membersOf } from '../basics/values.ts';
import type { LambdaResponse } from '../http/response.ts';
import { isStream } from '../http/streams.ts';

/** The global `awslambda`. */
interface LambdaRuntime {
  streamifyResponse<THandler>(handler: THandler): THandler;
  HttpResponseStream: { from(output: Writable, head: object): Writable };
}

/** `undefined` outside Lambda. */
export function lambdaRuntime(): LambdaRuntime | undefined {
  // The AWS SDK makes an empty `awslambda` where there is none.
  const runtime = membersOf(globalThis).awslambda as LambdaRuntime | undefined;
  return typeof runtime?.streamifyResponse === 'function' ? runtime : undefined;
}

const END_OF_HEAD = '\0'.repeat(8);

/**
 * A failure leaves the output open and rejects. The runtime then ends it with an error, which it cannot do once
 * `pipeline` has destroyed the output.
 */
export async function sendStreamed(response: LambdaResponse, bare: Writable): Promise<void> {
  const head = headOf(response);
  const output = lambdaRuntime()?.HttpResponseStream.from(bare, head);
  // The runtime sends the head only with a write, so an answer with no body needs an empty one.
  if (output) output.write('');
  else bare.write(JSON.stringify(head) + END_OF_HEAD);
  await writeAll(chunksOf(response), output ?? bare);
}

/** A REST API takes no other keys. */
function headOf({ statusCode, headers = {}, multiValueHeaders, cookies }: LambdaResponse): object {
  const texts = Object.entries(headers).flatMap(([name, value]) => (value === undefined ? [] : [[name, `${value}`]]));
  return { statusCode, headers: Object.fromEntries(texts), multiValueHeaders, cookies };
}

function chunksOf({ body = '', isBase64Encoded }: LambdaResponse): AsyncIterable<unknown> | unknown[] {
  if (isStream(body)) return body;
  return [isBase64Encoded ? Buffer.from(String(body), 'base64') : (body ?? '')];
}

async function writeAll(chunks: AsyncIterable<unknown> | unknown[], output: Writable): Promise<void> {
  let closed: Error | undefined;
  let resume = (): void => {};
  const onClosed = (cause?: unknown): void => {
    closed ??= new Error('The response stream was closed before the answer had been sent.', { cause });
    resume();
  };
  // The runtime's output is no real stream, so the helpers of `node:stream` and `node:events` do not all work on it.
  output.on('error', onClosed);
  output.on('close', onClosed);
  output.on('drain', () => resume());
  const resumed = (): Promise<void> =>
    new Promise((resolve) => {
      resume = resolve;
    });

  for await (const chunk of chunks) {
    if (!closed && !output.write(chunk)) await resumed();
    if (closed) throw closed;
  }
  if (closed) throw closed;
  await new Promise<void>((resolve) => {
    output.on('close', resolve);
    output.end(() => resolve());
  });
}
