import type { Context } from 'aws-lambda';
import { parseJson } from '../basics/json-parser.ts';
import { isLambdaResponse, type LambdaResponse } from '../http/response.ts';
import { STAND_INS, type StandIns } from '../pipeline/call.ts';
import { httpEvent } from './http-event.ts';
import type { InvokeRequest, TestRequest } from './request.ts';

export interface TestResponse<TBody> {
  status: number;
  /** By lower-case name. Repeats are joined with commas. */
  headers: Record<string, string>;
  /** Parsed if it is JSON, a `Buffer` if it is bytes, else text. `undefined` if there is none. */
  body: TBody;
  /** Each `Set-Cookie`, if there are any. */
  cookies?: string[];
}

/**
 * Calls a handler as Lambda would for this request, and gives the answer as a client sees it. The body may be `FormData`.
 *
 * @example
 * const { status, body } = await invoke(createUser, { url: '/users', body: { username: 'member1' } });
 */
// biome-ignore lint/suspicious/noExplicitAny: a test reads the body as it would read `response.json()`
export async function invoke<TBody = any>(
  handler: (event: never, context: Context) => unknown,
  given: InvokeRequest = {},
  context: Partial<Context> = {},
): Promise<TestResponse<TBody>> {
  const { user, deps, ...request } = given;
  const standIns: StandIns = { ...('user' in given && { user }), ...('deps' in given && { deps }) };
  const own = { ...contextFor(Date.now() + 30_000), ...context };
  const event = httpEvent(request.body instanceof FormData ? await withMultipart(request, request.body) : request);
  const result = await handler(
    event as never,
    (Object.keys(standIns).length > 0 ? { ...own, [STAND_INS]: standIns } : own) as Context,
  );
  // Lambda hands on the result's JSON, not the result.
  const response: unknown = JSON.parse(JSON.stringify(result ?? null));
  if (!isLambdaResponse(response))
    throw new TypeError('lambda-gate: the handler did not return an HTTP response, so a client would get a 502.');
  return read(response) as TestResponse<TBody>;
}

async function withMultipart(request: TestRequest, form: FormData): Promise<TestRequest> {
  const encoded = new Response(form);
  const headers = { 'Content-Type': encoded.headers.get('content-type') as string, ...request.headers };
  return { ...request, headers, body: new Uint8Array(await encoded.arrayBuffer()) };
}

export function contextFor(deadline: number): Partial<Context> {
  return {
    awsRequestId: crypto.randomUUID(),
    functionName: 'test',
    functionVersion: '$LATEST',
    invokedFunctionArn: 'arn:aws:lambda:us-east-1:123456789012:function:test',
    memoryLimitInMB: '1024',
    getRemainingTimeInMillis: () => deadline - Date.now(),
  };
}

function read({
  statusCode,
  headers,
  multiValueHeaders,
  cookies,
  body,
  isBase64Encoded,
}: LambdaResponse): TestResponse<unknown> {
  const all = [headers, multiValueHeaders, { 'set-cookie': cookies }]
    .flatMap((map) => Object.entries(map ?? {}))
    .flatMap(([name, value]) => [value ?? []].flat().map((text) => ({ name: name.toLowerCase(), text: String(text) })));
  const lists = new Map(
    [...Map.groupBy(all, ({ name }) => name)].map(([name, group]) => [name, group.map(({ text }) => text)]),
  );
  const joined = Object.fromEntries([...lists].map(([name, texts]) => [name, texts.join(', ')]));
  const setCookies = lists.get('set-cookie');
  return {
    status: statusCode,
    headers: joined,
    body: bodyOf(body, isBase64Encoded, joined),
    ...(setCookies && { cookies: setCookies }),
  };
}

function bodyOf(body: unknown, isBase64: boolean | undefined, headers: Record<string, string>): unknown {
  if (typeof body !== 'string' || body === '') return undefined;
  if (isBase64) return Buffer.from(body, 'base64');
  try {
    // API Gateway calls a body with no type JSON.
    return /json/i.test(headers['content-type'] ?? 'json') ? parseJson(body) : body;
  } catch {
    return body;
  }
}
