import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import { send } from '../../support/schemas.ts';

describe('limits.errors', () => {
  const wrong = (count) => Array(count).fill('x');

  test.each([
    ['an array', v.array(v.number())],
    ['an option of a union', v.union([v.string(), v.array(v.number())])],
    ['an intersection', v.intersect([v.array(v.number()), v.array(v.any())])],
    [
      'checkItems',
      v.pipe(
        v.array(v.any()),
        v.checkItems(() => false),
      ),
    ],
    [
      'async rules',
      v.arrayAsync(
        v.pipeAsync(
          v.any(),
          v.checkAsync(async () => false),
        ),
      ),
    ],
    ['an array inside v.config', v.config(v.array(v.number()), {})],
  ])('caps %s, and says so', async (_, body) => {
    const problem = await send({ body }, wrong(500));
    expect(problem).toMatchObject({ detail: 'The request has 100 errors.', truncated: true });
    expect(problem.errors.map(({ field }) => field)).toEqual(wrong(100).map((_x, index) => `[${index}]`));
  });

  test('says nothing when the list is whole', async () => {
    expect(
      await send({ body: v.array(v.pipe(v.number(), v.minValue(1))), limits: { errors: 3 } }, wrong(3)),
    ).not.toHaveProperty('truncated');
  });

  test('lets no new rule start', async () => {
    const callback = vi.fn(() => false);
    await send({ body: v.array(v.pipe(v.any(), v.check(callback))), limits: { errors: 3 } }, wrong(50));
    expect(callback).toHaveBeenCalledTimes(3);
  });

  test('has valibot look only for the first error in a large value that it runs as a whole', async () => {
    const problem = await send({ body: v.message(v.object({ a: v.array(v.number()) }), 'No.') }, { a: wrong(5000) });
    expect(problem).toMatchObject({ errors: [{ field: 'a[0]' }], truncated: true });
  });

  test.each([
    [
      'long keys',
      v.strictObject({}),
      Object.fromEntries(wrong(100).map((_, index) => [`${index}${'語'.repeat(200)}`, 1])),
    ],
    [
      'long paths',
      v.lazy(function open() {
        return v.record(v.string(), v.lazy(open));
      }),
      wrong(120).reduce((inner) => ({ ['語'.repeat(200)]: inner, x: 1 }), 1),
    ],
  ])('a problem with %s stays under 64 KB', async (_, body, value) => {
    const problem = await send({ body }, value);
    expect(Buffer.byteLength(JSON.stringify(problem))).toBeLessThan(64_000);
    expect(problem).toMatchObject({
      truncated: true,
      detail: expect.stringContaining(`has ${problem.errors.length} error`),
    });
    expect(problem.errors.length).toBeGreaterThan(0);
  });
});
