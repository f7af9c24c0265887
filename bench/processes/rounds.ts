// Calls one bundle for as long as each message from the parent says: rounds.mjs <bundle> <event file>.
import { readFileSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { type Answer, context, type Handler } from '../lambda.ts';

export interface Length {
  milliseconds: number;
  /** The fewest calls, however long they take. */
  calls: number;
}

export interface Round {
  microseconds: number;
  answer: Answer;
}

const [bundle, eventFile] = process.argv.slice(2) as [string, string];
const event = JSON.parse(readFileSync(eventFile, 'utf8'));
const { handler }: { handler: Handler } = await import(pathToFileURL(bundle).href);

// Enough calls that reading the clock costs nothing beside them.
const batch = Math.ceil(50_000 / event.body.length);

/** Middy's parser overwrites the body of the event that it is given, and its validator the parameters. */
function freshEvent(): object {
  const { pathParameters: path, queryStringParameters: query } = event;
  return path ? { ...event, pathParameters: { ...path }, queryStringParameters: { ...query } } : { ...event };
}

async function round(length: Length): Promise<Round> {
  let answer: Answer | undefined;
  let calls = 0;
  let elapsed = 0;
  while (elapsed < length.milliseconds || calls < length.calls) {
    const start = performance.now();
    for (let call = 0; call < batch; call++) answer = await handler(freshEvent(), context);
    elapsed += performance.now() - start;
    calls += batch;
    // Web streams free their memory only when the event loop turns, as it does between invocations.
    await setImmediate();
  }
  return { microseconds: (elapsed * 1000) / calls, answer: answer as Answer };
}

process.on('message', async (length: Length) => process.send?.(await round(length)));
