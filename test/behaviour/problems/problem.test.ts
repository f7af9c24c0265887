import { Problem } from 'lambda-gate';
import { expect, test } from 'vitest';

test.each([['a problem with a success status', () => new Problem(200), /respond\(data/]])(
  '%s throws at once, naming the fix',
  (_, define, message) => {
    expect(define).toThrow(message);
  },
);
