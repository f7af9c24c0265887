import { statSync } from 'node:fs';
import { CONTENDERS, type Figures, type Id } from './contenders.ts';
import { bundleOf } from './files.ts';
import { coldStarts, peakMemory } from './fresh.ts';
import { KB, MB, order, TWO_ERRORS } from './orders.ts';
import { typeCheckSeconds } from './type-check.ts';
import { warmCalls } from './warm.ts';

interface Measure {
  /** Its name for `--only`. */
  row: string;
  title: string;
  unit: string;
  take(): Figures | Promise<Figures>;
}

const mapped = (figures: Figures, change: (figure: number) => number): Figures =>
  new Map([...figures].map(([id, figure]) => [id, change(figure)]));

const sizes = (ids: Id[]): Figures => new Map(ids.map((id) => [id, statSync(bundleOf(id)).size / KB]));

const VALIDATORS = CONTENDERS.filter((id) => id !== 'floor');

export const MEASURES = {
  esm: { row: 'cold', title: 'Cold start, ESM', unit: 'ms', take: () => coldStarts(CONTENDERS, 'esm', order(KB)) },
  cjs: { row: 'cold', title: 'Cold start, CommonJS', unit: 'ms', take: () => coldStarts(CONTENDERS, 'cjs', order(KB)) },
  small: { row: '1kb', title: '1 KB', unit: 'µs', take: () => warmCalls(CONTENDERS, order(KB)) },
  medium: { row: '100kb', title: '100 KB', unit: 'µs', take: () => warmCalls(CONTENDERS, order(100 * KB)) },
  large: {
    row: '5mb',
    title: '5 MB',
    unit: 'ms',
    take: async () => mapped(await warmCalls(CONTENDERS, order(5 * MB)), (microseconds) => microseconds / 1000),
  },
  invalid: { row: 'invalid', title: 'Invalid', unit: 'µs', take: () => warmCalls(VALIDATORS, order(KB, TWO_ERRORS)) },
  grouped: { row: 'grouped', title: 'Groups, 1 KB', unit: 'µs', take: () => warmCalls(['api', 'grouped'], order(KB)) },
  size: { row: 'size', title: 'Bundle', unit: 'KB', take: () => sizes([...CONTENDERS, 'grouped', 'minimal']) },
  memory: { row: 'memory', title: 'Peak memory', unit: 'MB', take: () => peakMemory(CONTENDERS, order(5 * MB)) },
  types: { row: 'types', title: 'Type-check, 200 routes', unit: 's', take: () => typeCheckSeconds() },
} satisfies Record<string, Measure>;

export type Key = keyof typeof MEASURES;

/** The measures that this run took, in the order above. */
export type Results = Map<Key, Figures>;
