// Middy's event normalizer decodes a record in place. A second decoding would turn the key `a+b` into `a b`.
import { membersOf } from '../basics/values.ts';
import type { Trigger } from './trigger.ts';

const textsAsSent = /* @__PURE__ */ new WeakMap<object, string>();

/** Notes each record's text before the contract's middlewares run. */
export function rememberEncoded(trigger: Trigger, event: unknown): void {
  for (const record of (trigger.encodedIn && trigger.recordsIn(event)) || []) {
    const text = trigger.encodedIn?.(record);
    if (typeof text === 'string') textsAsSent.set(membersOf(record), text);
  }
}

/** Whether a middleware in `use` has replaced the record's text. */
export function isReplaced(record: object, text: unknown): boolean {
  return textsAsSent.has(record) && textsAsSent.get(record) !== text;
}
