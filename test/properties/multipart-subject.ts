// What multipart.test.ts counts the steps of. No limit ends the reader's work early.
import * as v from 'valibot';
import { multipart, upload } from '../../src/files/index.ts';
import { createApi } from '../../src/index.ts';

const unlimited = Number.POSITIVE_INFINITY;
const api = createApi({ limits: { values: unlimited, fields: unlimited, errors: unlimited } });
const One = v.union([
  v.record(v.string(), v.any()),
  v.pipe(v.file(), upload({ types: ['audio/*', 'text/*'] })),
  v.string(),
]);
const handler = api({ consumes: [multipart()], body: v.record(v.string(), v.union([v.array(One), One])) }, () => 1);

export const send = async (event) => (await handler(event)).statusCode;
