import { type Figures, type Id, NAMES, PEERS } from './contenders.ts';
import type { Key, Results } from './measures.ts';

interface Target {
  label: string;
  measure: Key;
  subject: Id;
  /** What the subject's figure is divided by. Without it, the limit is in the measure's own unit. */
  against?: Id | 'best peer';
  limit: number;
  /** Reaching the limit is a miss. */
  below?: true;
}

export interface Verdict extends Target {
  value: number;
  peer: string | undefined;
  met: boolean;
}

function api(title: string, measure: Key, against: 'floor' | 'best peer', limit: number): Target {
  return { label: `${title}, against the ${against}`, measure, subject: 'api', against, limit };
}

function gate(title: string, measure: Key): Target {
  const label = `\`gate\`, ${title}, against Middy + valibot by hand`;
  return { label, measure, subject: 'gate', against: 'middy-valibot', limit: 1.1 };
}

const TARGETS: Target[] = [
  api('Cold start, ESM', 'esm', 'best peer', 0.25),
  api('Cold start, CommonJS', 'cjs', 'best peer', 1),
  api('1 KB', 'small', 'floor', 1.7),
  api('1 KB', 'small', 'best peer', 1.1),
  api('100 KB', 'medium', 'floor', 1.25),
  api('100 KB', 'medium', 'best peer', 1.05),
  api('5 MB', 'large', 'best peer', 1),
  api('Invalid request', 'invalid', 'best peer', 0.9),
  {
    label: 'A grouped model, against the same schema written plainly',
    measure: 'grouped',
    subject: 'grouped',
    against: 'api',
    limit: 1.05,
  },
  { label: 'Minified bundle of a minimal function', measure: 'size', subject: 'minimal', limit: 45 },
  { label: 'Peak memory for 5 MB', measure: 'memory', subject: 'api', limit: 110 },
  { ...api('Peak memory for 5 MB', 'memory', 'best peer', 1), below: true },
  {
    label: 'Type-check of 200 routes and their client, against Hono',
    measure: 'types',
    subject: 'api',
    against: 'hono',
    limit: 1,
  },
  gate('1 KB', 'small'),
  gate('100 KB', 'medium'),
  gate('5 MB', 'large'),
  gate('invalid request', 'invalid'),
];

function figureOf(figures: Figures, id: Id): number {
  const figure = figures.get(id);
  if (figure === undefined) throw new Error(`A target needs a figure for ${id}, which its measure does not take.`);
  return figure;
}

function judge(target: Target, figures: Figures): Verdict {
  const isPeer = target.against === 'best peer';
  const base =
    target.against === 'best peer'
      ? PEERS.reduce((best, id) => (figureOf(figures, id) < figureOf(figures, best) ? id : best))
      : target.against;
  const value = figureOf(figures, target.subject) / (base ? figureOf(figures, base) : 1);
  const met = target.below ? value < target.limit : value <= target.limit;
  return { ...target, value, met, peer: isPeer && base ? NAMES[base] : undefined };
}

export function verdicts(results: Results): Verdict[] {
  return TARGETS.flatMap((target) => {
    const figures = results.get(target.measure);
    return figures ? [judge(target, figures)] : [];
  });
}
