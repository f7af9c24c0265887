import { expect, test } from 'vitest';
import { run } from './bundle.ts';

const REQUESTS = 1000;

// Optimised code hides the fault, and a full collection would hide its trace.
const FLAGS = ['--no-turbofan', '--no-maglev', '--max-semi-space-size=1', '--initial-heap-size=256'];

test.each([
  ['api', 'createApi()({ body }, async () => 1)'],
  ['api.wrap', 'createApi().wrap({ body }, async () => 1)'],
  ['gate', 'middy({ timeoutEarlyInMillis: 0 }).use(gate({ body })).handler(async () => 1)'],
])('under %s, a request that is answered does not wait for a full garbage collection', async (_, handler) => {
  const { status, kept, sent } = await run(
    `import { getHeapSpaceStatistics } from 'node:v8';
    import middy from '@middy/core';
    import { createApi } from 'lambda-gate';
    import { gate } from 'lambda-gate/middy';
    import * as v from 'valibot';
    const body = v.object({ text: v.string() });
    const handler = ${handler};
    const event = { body: JSON.stringify({ text: 'a'.repeat(10_000) }) };
    const oldBytes = () => getHeapSpaceStatistics().find((space) => space.space_name === 'old_space').space_used_size;
    let status;
    async function send() {
      for (let call = 0; call < ${REQUESTS}; call++) status = (await handler({ ...event }, {})).statusCode;
    }
    await send();
    const before = oldBytes();
    await send();
    console.log(JSON.stringify({ status, kept: oldBytes() - before, sent: ${REQUESTS} * event.body.length }));`,
    ...FLAGS,
  );
  expect(status).toBe(200);
  expect(Math.abs(kept) / sent).toBeLessThan(0.1);
});
