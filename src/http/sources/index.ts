// Tells where an event comes from.
import { mistake } from '../../basics/mistake.ts';
import { isRecord, membersOf } from '../../basics/values.ts';
import type { RawEvent } from '../event.ts';
import { alb, albMultiValue, lattice } from './balancers.ts';
import { fixture, functionUrl, httpApi, httpApiPayload1, restApi } from './gateways.ts';
import type { Source } from './source.ts';

/** `undefined` if the event is not an HTTP request. */
export function sourceOf(event: RawEvent): Source | undefined {
  // An authorizer's event looks like a request, but wants a policy for an answer.
  if (!isRecord(event as unknown) || 'methodArn' in event || 'routeArn' in event) return undefined;
  const { version, path, requestContext } = event;
  if (typeof event.method === 'string' && (event.raw_path !== undefined || (version === '2.0' && path))) return lattice;
  // A Bedrock agent's event has `httpMethod` too, but neither of the others.
  if (typeof event.httpMethod === 'string' && (path || requestContext)) {
    if (requestContext?.elb) return event.multiValueHeaders ? albMultiValue : alb;
    return version === '1.0' ? httpApiPayload1 : restApi;
  }
  if (requestContext?.http) return requestContext.domainName?.includes('.lambda-url.') ? functionUrl : httpApi;
  return isFixture(event) ? fixture : undefined;
}

/** The members of API Gateway's events, in either payload format. */
const MEMBER =
  /^(body|cookies|headers|httpMethod|isBase64Encoded|multiValueHeaders|multiValueQueryStringParameters|path|pathParameters|queryStringParameters|rawPath|rawQueryString|requestContext|resource|stageVariables)$/;

/** A WebSocket's event has no other members than these, and a direct call may have a `path` of its own kind. */
function isFixture(event: RawEvent): boolean {
  const isWebSocket = 'connectionId' in membersOf(event.requestContext);
  return (
    !isWebSocket && String(event.path ?? '/').startsWith('/') && Object.keys(event).every((key) => MEMBER.test(key))
  );
}

export function notHttp(): Error {
  return mistake(
    'this event is not an HTTP request from a REST API, an HTTP API, a Function URL, an ALB or VPC Lattice, ' +
      'nor a fixture with only such members as body, headers and pathParameters. For other events, use lambda-gate/events.',
  );
}
