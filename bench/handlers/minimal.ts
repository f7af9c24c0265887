import { createApi } from 'lambda-gate';
import * as v from 'valibot';

const api = createApi();

export const handler = api({ body: v.object({ name: v.string() }) }, async ({ body }) => `Hello, ${body.name}`);
