// A function for the runtime client that calls the bundle in BUNDLE, and adds to each answer how long the call took.
import { pathToFileURL } from 'node:url';
import type { Answer, Handler } from '../lambda.ts';

export type TimedAnswer = Answer & { microseconds: number };

const bundle: { handler: Handler } = await import(pathToFileURL(String(process.env.BUNDLE)).href);

export async function handler(event: object, context: object): Promise<TimedAnswer> {
  const start = process.hrtime.bigint();
  const answer = await bundle.handler(event, context);
  const microseconds = Number(process.hrtime.bigint() - start) / 1000;
  return { ...answer, microseconds };
}
