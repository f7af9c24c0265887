// The event that an existing handler gets, under `api.wrap` or `gate`.
import type { Plan } from '../contract/plan.ts';
import { assumedContentType } from '../http/body.ts';
import { isContent } from '../http/bytes.ts';
import type { RawEvent } from '../http/event.ts';
import { withHeader } from '../http/headers.ts';
import type { Admitted } from './admit.ts';
import type { Call } from './call.ts';

/** A copy, so that the same event can be sent again. */
export function eventWithValid(plan: Plan, { event }: Call, valid: Admitted['valid']): RawEvent & { valid: object } {
  const isLenient = !plan.strictContentType && plan.parts.body && event.body && isContent(event.body);
  const readAs = isLenient ? assumedContentType(event, plan.consumes) : undefined;
  // Under its own type, the handler could read the text as other data than was validated.
  return { ...(readAs ? withHeader(event, 'content-type', readAs) : event), valid };
}
