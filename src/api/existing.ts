// Calls a plain Lambda handler, async or with a callback.
import type { Context } from 'aws-lambda';
import { isThenable } from '../basics/eventually.ts';
import type { Exchange } from '../middleware/exchange.ts';
import type { Way } from '../middleware/validate-request.ts';

export type Callback = (error?: unknown, result?: unknown) => void;
export type Existing<TEvent> = (event: TEvent, context: Context, callback: Callback) => unknown;

/** The handler gets a copy of the event, with the body's text as it came. */
export const AS_IT_CAME: Way = {
  raw: true,
  deliver({ request, event }, valid) {
    request.event = { ...event, valid };
  },
};

export function callExisting(existing: Existing<never>, { request }: Exchange): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const callback: Callback = (error, result) =>
      error === undefined || error === null ? resolve(result) : reject(error);
    const returned = existing(request.event as never, request.context, callback);
    // As in Lambda, the promise or the callback, whichever is first. A callback handler's return value means nothing.
    if (isThenable(returned)) returned.then(resolve, reject);
    else if (existing.length < 3) resolve(returned);
  });
}
