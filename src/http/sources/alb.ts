// An Application Load Balancer, with multi-value headers off or on. The answer must use the same map as the event.
import type { RawEvent } from '../event.ts';
import { type HeaderLists, joined, listsOf } from '../header-lists.ts';
import { headersOf } from '../headers.ts';
import { type Pairs, urlEncoded } from '../percent.ts';
import type { LambdaResponse } from '../response.ts';
import { statusAndBody, writeSingleValues } from './balancer.ts';
import { isPayload1, queryInMaps, readPayload1 } from './payload-1.ts';
import type { Source } from './source.ts';

export const alb: Source = {
  matches: (event) => Boolean(event.requestContext?.elb) && isPayload1(event),
  read: { ...readPayload1, query: decodedQuery },
  decodesParameters: false,
  write: writeSingleValues,
  maxBytes: 1024 * 1024,
};

export const albMultiValue: Source = {
  ...alb,
  matches: (event) => Boolean(event.multiValueHeaders) && alb.matches(event),
  write: (response) => ({ ...statusAndBody(response), multiValueHeaders: listsOf(response) }),
  eventForMiddy: (event) => ({ ...event, headers: { ...headersOf(event) } }),
  responseForMiddy: withLiveHeaders,
};

/** ALB does not decode the query. */
function decodedQuery(event: RawEvent): Pairs {
  const pairs = queryInMaps(event).map((pair) => pair.join('='));
  return urlEncoded(pairs.join('&'));
}

/** Gives the response a hidden `headers`. What a later middleware puts there is sent in `multiValueHeaders`. */
function withLiveHeaders(response: LambdaResponse): LambdaResponse {
  const all = Object.entries(listsOf(response));
  let lists: HeaderLists = Object.fromEntries(all.filter(([, values]) => values.length > 1));
  const headers = joined(Object.fromEntries(all.filter(([, values]) => values.length === 1)));
  return Object.defineProperties(response, {
    headers: { value: headers, writable: true, configurable: true },
    multiValueHeaders: {
      get: (): HeaderLists => Object.assign(lists, listsOf({ headers: response.headers })),
      set(value: HeaderLists): void {
        lists = { ...value };
      },
    },
  });
}
