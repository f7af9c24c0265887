// The third argument of a rule's test.
import type { Plan } from '../contract/plan.ts';
import type { Fields } from '../http/fields.ts';
import { withRequest } from '../validation/run.ts';
import type { RunOptions } from '../validation/scope.ts';
import type { Call } from './call.ts';
import { readText } from './read.ts';

/** The plan's options for the runner, with this request in them if a rule may read it. */
export function runOptionsIn(plan: Plan, call: Call, which: 'requestRun' | 'resultRun'): RunOptions {
  if (!plan.rulesReadRequest) return plan[which];
  let path: Fields | undefined;
  return withRequest(plan[which], {
    user: call.user,
    deps: call.deps,
    locale: call.locale.tag,
    // These two are costly, and most rules read neither.
    get path() {
      path ??= readText('path', plan, call.source, call.event);
      return path;
    },
    get signal() {
      return call.deadline.signal;
    },
  });
}
