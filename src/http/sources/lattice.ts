// VPC Lattice. Version 1 is in snake case. Version 2 says `version: "2.0"`, but is not API Gateway's payload 2.0.
import { fromBase64 } from '../bytes.ts';
import type { RawEvent } from '../event.ts';
import { headersOf } from '../headers.ts';
import { type Pairs, urlEncoded } from '../percent.ts';
import { writeSingleValues } from './balancer.ts';
import { pairsIn } from './payload-1.ts';
import { LAMBDA_MAX_BYTES, type Source } from './source.ts';

export const lattice: Source = {
  matches: (event) =>
    typeof event.method === 'string' && (event.raw_path !== undefined || (event.version === '2.0' && !!event.path)),
  read: {
    method: (event) => event.method,
    path: (event) => targetOf(event).split('?', 1)[0],
    query,
    body: (event) => fromBase64(event.body, event.isBase64Encoded ?? event.is_base64_encoded),
  },
  decodesParameters: false,
  write: writeSingleValues,
  maxBytes: LAMBDA_MAX_BYTES,
  eventForMiddy(event) {
    const method = String(event.method);
    const requestContext = { ...event.requestContext, http: { method } };
    return { ...event, httpMethod: method, headers: { ...headersOf(event) }, requestContext };
  },
};

/** The path with its query. */
function targetOf(event: RawEvent): string {
  return String(event.raw_path ?? event.path);
}

/** The map drops repeats, so it serves only a fixture that has nothing else. */
function query(event: RawEvent): Pairs {
  const text = /\?(.*)/s.exec(targetOf(event))?.[1];
  return text ? urlEncoded(text) : pairsIn(event.queryStringParameters ?? event.query_string_parameters);
}
