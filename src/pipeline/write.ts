// The last step, after the user's middlewares: the response takes the shape of its source.
import type { Plan } from '../contract/plan.ts';
import { asText, type LambdaResponse } from '../http/response.ts';
import { tooLargeResponse } from '../problems/builtin.ts';
import type { Problem } from '../problems/problem.ts';
import type { Call } from './call.ts';
import { warn } from './hooks.ts';
import { outletOf } from './outlet.ts';

export function write(plan: Plan, call: Call, response: LambdaResponse): LambdaResponse {
  const { source, event } = call;
  const sent = source.read.method(event) === 'HEAD' ? { ...response, body: '' } : asText(response);
  return source.write(sent, () =>
    warn(plan, call, 'Only the first cookie was sent. To send more from an ALB, turn on its multi-value headers.'),
  );
}

/** JSON writes a control character as six, such as `\u0001`, and no other character takes more bytes. */
const MAX_BYTES_PER_CHARACTER = 6;
/** More than any source takes in headers. */
const MAX_HEAD_BYTES = 64 * 1024;

/** The problem with a response that its source would refuse, which would give the client a bare 502. */
export function tooLarge(call: Call, response: LambdaResponse): Problem | undefined {
  const { source } = call;
  const { body } = response;
  const length = typeof body === 'string' || body instanceof Uint8Array ? body.length : 0;
  if (length * MAX_BYTES_PER_CHARACTER + MAX_HEAD_BYTES <= source.maxBytes || outletOf(call)) return undefined;

  const written = source.write(asText(response), () => {});
  if (Buffer.byteLength(JSON.stringify(written)) <= source.maxBytes) return undefined;
  return tooLargeResponse();
}
