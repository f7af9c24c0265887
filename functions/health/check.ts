import { respond } from 'lambda-gate';
import { api } from '../shared/api.ts';

export const health = api(
  {
    route: 'GET /health',
    operationId: 'health',
    produces: ['text/plain'],
    summary: 'Answer "ok", as bare text',
    tags: ['health'],
    envelope: false,
  },
  () => respond.raw('ok'),
);
