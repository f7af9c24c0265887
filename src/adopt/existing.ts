// Calls a plain Lambda handler, async or with a callback, and makes the event that it gets.
import type { Context } from 'aws-lambda';
import { mistake } from '../basics/mistake.ts';
import { isThenable } from '../basics/promises.ts';
import type { Valid } from '../handler/call.ts';
import type { HttpCall } from '../handler/http-call.ts';
import { assumedContentType } from '../http/body.ts';
import { isContent } from '../http/bytes.ts';
import type { RawEvent } from '../http/event.ts';
import { withHeader } from '../http/headers.ts';

export type Callback = (error?: unknown, result?: unknown) => void;
export type Existing<TEvent> = (event: TEvent, context: Context, callback: Callback) => unknown;

/** `mustAnswer` is for a request whose answer the library makes, which must not be a 200 made of nothing. */
export function callExisting(
  existing: Existing<unknown>,
  event: unknown,
  context: Partial<Context>,
  mustAnswer: boolean,
): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const callback: Callback = (error, result) =>
      error === undefined || error === null ? resolve(result) : reject(error);
    // Lambda gives a whole context. Only a test gives less.
    const returned = existing(event, context as Context, callback);
    // As in Lambda: the promise or the callback, whichever is first, and a third parameter marks a callback handler.
    if (isThenable(returned)) returned.then(conclude, reject);
    else if (existing.length < 3) conclude(returned);

    function conclude(result: unknown): void {
      const mayCallBackLater = !isThenable(returned) || existing.length === 0 || existing.length >= 3;
      if (result !== undefined || !mustAnswer || !mayCallBackLater) resolve(result);
      else
        reject(
          mistake(
            'the wrapped handler returned nothing. Write async (event) => …, or (event, context, callback) => ….',
          ),
        );
    }
  });
}

/** A copy of the event, so that the same one can be sent again, with `valid` and `rawBody`. */
export function eventWithValid(call: HttpCall, event: RawEvent, valid: Valid): RawEvent {
  const { strictContentType, parts, readers } = call.plan;
  const isLenient = !strictContentType && parts.plain.body && event.body && isContent(event.body);
  const readAs = isLenient ? assumedContentType(event, readers) : undefined;
  // Under its own type, the handler could read the text as other data than was validated.
  const copy = { ...(readAs ? withHeader(event, 'content-type', readAs) : event), valid };
  return Object.defineProperty(Object.defineProperty(copy, CALL, { value: call }), 'rawBody', RAW_BODY);
}

const CALL = Symbol('call');

/** A getter of its own for each event would be slow to define, and would keep the request until a full collection. */
const RAW_BODY = {
  get(this: { [CALL]: HttpCall }): Buffer {
    return this[CALL].rawBody();
  },
  configurable: true,
};
