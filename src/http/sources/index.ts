// Tells where an event comes from.
import { mistake } from '../../basics/mistake.ts';
import { isRecord } from '../../basics/values.ts';
import type { RawEvent } from '../event.ts';
import { alb, albMultiValue } from './alb.ts';
import { fixture } from './fixture.ts';
import { functionUrl } from './function-url.ts';
import { httpApi, httpApiPayload1 } from './http-api.ts';
import { lattice } from './lattice.ts';
import { restApi } from './rest.ts';
import type { Source } from './source.ts';

/** The first that matches wins, so a source stands before any whose test its events would also pass. */
const SOURCES = [lattice, albMultiValue, alb, httpApiPayload1, restApi, functionUrl, httpApi, fixture];

/** `undefined` if the event is not an HTTP request. */
export function sourceOf(event: RawEvent): Source | undefined {
  // An authorizer's event looks like a request, but wants a policy for an answer.
  if (!isRecord(event) || 'methodArn' in event || 'routeArn' in event) return undefined;
  return SOURCES.find((source) => source.matches(event));
}

export function notHttp(): Error {
  return mistake(
    'this event is not an HTTP request from a REST API, an HTTP API, a Function URL, an ALB or VPC Lattice, ' +
      'nor a fixture with only such members as body, headers and pathParameters. For other events, use lambda-gate/events.',
  );
}
