import { describe, expect, test } from 'vitest';
import { bodySender } from '../../support/bodies.ts';

describe.each(['api', 'gate'])('through %s', (way) => {
  const send = bodySender(way);

  test("limits.values follows the function's memory", async () => {
    const body = JSON.stringify(Array(128_000).fill(0));
    expect(await send({}, body, {}, { memoryLimitInMB: '128' })).toMatch(/^413 .* 128000 /);
    expect(await send({}, body, {}, { memoryLimitInMB: undefined })).toHaveLength(128_000);
  });
});
