import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { api } from '../../support/ways.ts';

describe('the testing entry', () => {
  test('takes a whole URL and a form', async () => {
    const handler = api({ consumes: ['form'], body: v.any() }, ({ body, query, event }) => [body, query, event.path]);
    const { body } = await invoke(handler, { url: 'https://example.com/a?b=1', body: new URLSearchParams({ c: '2' }) });
    expect(body.data).toEqual([{ c: '2' }, { b: '1' }, '/a']);
  });
});
