// What only a fresh process shows: the cold start, and the peak of memory.
import { execFileSync } from 'node:child_process';
import { checkAnswer } from './check.ts';
import { type Figures, type Id, rotated } from './contenders.ts';
import { bundleOf, type Format, saveEvent, scriptOf } from './files.ts';
import { NODE_FLAGS } from './lambda.ts';
import { MB, type Work } from './orders.ts';
import type { FirstCall } from './processes/first-call.ts';

function sample(ids: Id[], format: Format, work: Work, times: number, pick: (calls: FirstCall[]) => number): Figures {
  const eventFile = saveEvent(work.body);
  const calls = new Map(ids.map((id) => [id, [] as FirstCall[]]));
  for (let turn = 0; turn < times; turn++) {
    for (const id of rotated(ids, turn)) {
      const args = [...NODE_FLAGS, scriptOf('first-call'), bundleOf(id, format), eventFile];
      // No environment: NODE_OPTIONS or a compile cache would change what is measured.
      const call: FirstCall = JSON.parse(execFileSync(process.execPath, args, { env: {}, encoding: 'utf8' }));
      checkAnswer(id, work, call.answer);
      calls.get(id)?.push(call);
    }
  }
  return new Map([...calls].map(([id, list]) => [id, pick(list)]));
}

/** Milliseconds to load the bundle and get its first answer, at best. */
export function coldStarts(ids: Id[], format: Format, work: Work): Figures {
  return sample(ids, format, work, 15, (calls) => Math.min(...calls.map((call) => call.milliseconds)));
}

/** Megabytes resident at the peak, at worst, since the worst is what a function must have room for. */
export function peakMemory(ids: Id[], work: Work): Figures {
  return sample(ids, 'esm', work, 3, (calls) => Math.max(...calls.map((call) => call.peakBytes)) / MB);
}
