// A handler for Lambda's response streaming, which is called with a stream to write its answer to.

import type { Writable } from 'node:stream';
import type { Context } from 'aws-lambda';
import { mistake } from '../basics/mistake.ts';
import { membersOf } from '../basics/values.ts';
import { declarationOf, withDeclaration } from '../contract/declaration.ts';
import { Deadline, GRACE_MS } from '../handler/deadline.ts';
import { isLambdaResponse } from '../http/response.ts';
import { type LambdaHandler, STREAMING, streamedBy, withSink } from './open.ts';
import { BrokenOff } from './relay.ts';
import { lambdaRuntime, sendStreamed } from './send.ts';

/**
 * Sends each chunk of a streamed answer as it comes. The function's source must stream too: a Function URL with
 * `invokeMode: RESPONSE_STREAM`, or a REST API with `transferMode: STREAM`.
 *
 * @example
 * export const handler = streaming(api({}, () => respond.raw(rows(), { headers: { 'Content-Type': 'text/csv' } })));
 */
export function streaming<THandler extends LambdaHandler>(handler: THandler): THandler {
  if (typeof handler !== 'function') throw mistake('streaming takes a handler or a router.');
  if (streamedBy(handler)) return handler;

  async function streamed(event: never, output: Writable | Context, context: Context): Promise<unknown> {
    // `invoke`, a router, `sls invoke local` and serverless-offline call it as any other handler, and get a whole answer.
    if (!isWritable(output)) return handler(event, output);

    const deadline = new Deadline(context ?? {});
    const over = Promise.withResolvers<void>();
    try {
      const response = await handler(event, withSink(context, over.promise));
      if (!isLambdaResponse(response)) throw mistake('the handler given to streaming did not return an HTTP response.');
      // A reader that has stalled takes not even the news that the time is up.
      return await deadline.race(sendStreamed(response, output), GRACE_MS);
    } catch (error) {
      throw deadline.expired ? new BrokenOff() : error;
    } finally {
      over.resolve();
    }
  }

  const declaration = declarationOf(handler);
  if (declaration) withDeclaration(streamed, declaration);
  Object.defineProperty(streamed, STREAMING, { value: handler });
  passOnMethods(handler, streamed);
  // It takes the same calls as the handler, and has the same methods.
  return (lambdaRuntime()?.streamifyResponse(streamed) ?? streamed) as unknown as THandler;
}

function isWritable(output: Writable | Context | undefined): output is Writable {
  return typeof membersOf(output).write === 'function';
}

/** Middy's `use` and its kin return their handler, which must still be the one that streams. */
function passOnMethods(handler: object, streamed: object): void {
  for (const [name, method] of Object.entries(handler)) {
    if (typeof method !== 'function') continue;
    Reflect.set(streamed, name, (...given: unknown[]) => {
      const result: unknown = method.apply(handler, given);
      return result === handler ? streamed : result;
    });
  }
}
