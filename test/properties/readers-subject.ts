// What readers.test.ts counts the steps of. No limit ends a reader's work early.
import * as v from 'valibot';
import { createApi } from '../../src/index.ts';
import { de, en } from '../../src/locales/index.ts';

const unlimited = Number.POSITIVE_INFINITY;
const api = createApi({ limits: { values: unlimited, fields: unlimited }, locales: [en, de] });
const Any = v.record(v.string(), v.any());
const handler = api.wrap(
  { consumes: ['json', 'form'], query: Any, headers: Any, cookies: Any, body: v.any() },
  async () => 1,
);

export const send = async (event) => (await handler(event)).statusCode;

export const quadratic = (size) =>
  Array.from({ length: size }).reduce((seen, _, at) => (seen.includes(at) ? seen : seen.concat(at)), []).length;
