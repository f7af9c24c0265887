import { statSync } from 'node:fs';
import { CONTENDERS, type Figures, type Id, ROUTES } from './contenders.ts';
import { exampleLoads } from './example.ts';
import { bundleOf } from './files.ts';
import { peakMemory } from './memory.ts';
import { KB, MB, order, TWO_ERRORS, wholeRoute } from './orders.ts';
import { firstAnswers, nextCalls } from './runtime.ts';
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

const ALL: Id[] = [...CONTENDERS, 'released'];
const VALIDATORS = ALL.filter((id) => id !== 'floor');

export const MEASURES = {
  route: { row: 'route', title: 'Whole route', unit: 'µs', take: () => warmCalls(ROUTES, wholeRoute()) },
  esm: { row: 'first', title: 'First answer, ESM', unit: 'ms', take: () => firstAnswers(ALL, 'esm', order(KB)) },
  cjs: { row: 'first', title: 'First answer, CommonJS', unit: 'ms', take: () => firstAnswers(ALL, 'cjs', order(KB)) },
  next: { row: 'next', title: 'Next 200 calls add', unit: 'ms', take: () => nextCalls(ALL, order(KB)) },
  example: { row: 'example', title: 'Loading createUser', unit: 'ms', take: exampleLoads },
  small: { row: '1kb', title: '1 KB', unit: 'µs', take: () => warmCalls(ALL, order(KB)) },
  medium: { row: '100kb', title: '100 KB', unit: 'µs', take: () => warmCalls(ALL, order(100 * KB)) },
  large: {
    row: '5mb',
    title: '5 MB',
    unit: 'ms',
    take: async () => mapped(await warmCalls(ALL, order(5 * MB)), (microseconds) => microseconds / 1000),
  },
  invalid: { row: 'invalid', title: 'Invalid', unit: 'µs', take: () => warmCalls(VALIDATORS, order(KB, TWO_ERRORS)) },
  grouped: {
    row: 'grouped',
    title: 'Groups, 1 KB',
    unit: 'µs',
    take: () => warmCalls(['api', 'grouped', 'picked'], order(KB)),
  },
  size: { row: 'size', title: 'Bundle', unit: 'KB', take: () => sizes([...ALL, 'grouped', 'minimal']) },
  memory: { row: 'memory', title: 'Peak memory', unit: 'MB', take: () => peakMemory(CONTENDERS, order(5 * MB)) },
  types: { row: 'types', title: 'Type-check, 200 routes', unit: 's', take: () => typeCheckSeconds() },
} satisfies Record<string, Measure>;

export type Key = keyof typeof MEASURES;

/** The measures that this run took, in the order above. */
export type Results = Map<Key, Figures>;
