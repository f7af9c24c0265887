import { httpEvent, invoke } from 'lambda-gate/testing';
import { describe, expect, test } from 'vitest';

describe('the testing entry', () => {
  test('says what it cannot do', async () => {
    expect(() => httpEvent({ source: 'sqs' })).toThrow(/Use one of: rest/);
    expect(() => httpEvent({ body: new FormData() })).toThrow(/Pass it to invoke/);
    await expect(invoke(() => undefined)).rejects.toThrow(/502/);
  });

  test('gives text that is not JSON as text', async () => {
    expect((await invoke(() => ({ statusCode: 200, body: 'plain' }))).body).toBe('plain');
  });
});
