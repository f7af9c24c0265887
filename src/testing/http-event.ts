// What each source makes of a request.
import type { ALBEvent, APIGatewayProxyEvent, APIGatewayProxyEventV2 } from 'aws-lambda';
import { mistake } from '../basics/mistake.ts';
import { decode } from '../http/percent.ts';
import { type Sent, send, type TestRequest } from './request.ts';

type Pairs = [string, string][];
type Source = NonNullable<TestRequest['source']>;

type EventOf<TSource> = TSource extends 'http' | 'url'
  ? APIGatewayProxyEventV2
  : TSource extends 'alb' | 'alb-multi'
    ? ALBEvent
    : TSource extends 'lattice' | 'lattice-v2'
      ? Record<string, unknown>
      : APIGatewayProxyEvent;

/**
 * The event that a source sends for a request.
 *
 * @example
 * httpEvent({ method: 'POST', url: '/users?notify=true', body: { username: 'member1' }, source: 'alb' })
 */
export function httpEvent<TSource extends Source = 'rest'>(
  request: TestRequest & { source?: TSource } = {},
): EventOf<TSource> {
  const { source = 'rest' } = request;
  if (!Object.hasOwn(SOURCES, source))
    throw mistake(`unknown source "${source}". Use one of: ${SOURCE_NAMES.join(', ')}.`);
  return SOURCES[source](send(request)) as EventOf<TSource>;
}

const ACCOUNT = '123456789012';
const REQUEST = { accountId: ACCOUNT, apiId: 'testapi', requestId: 'test-gateway-request' };
const CLIENT = { sourceIp: '192.0.2.1', userAgent: 'lambda-gate' };

const SOURCES: Record<Source, (sent: Sent) => object> = {
  rest: (sent) =>
    payload1(
      sent,
      sent.path,
      sent.headers,
      mapValues(sent.pathParameters, (value) => value.split('/').map(encodeURIComponent).join('/')),
    ),
  'http-1.0': (sent) => ({
    version: '1.0',
    ...payload1(sent, sent.path, lowerCased(sent), sent.pathParameters, '$default'),
  }),
  http: (sent) => ({
    ...payload2(sent, decode(sent.path), 'testapi.execute-api.us-east-1.amazonaws.com'),
    ...(sent.pathParameters && { pathParameters: { ...sent.pathParameters } }),
  }),
  url: (sent) => payload2(sent, sent.path, 'testapi.lambda-url.us-east-1.on.aws'),
  alb: (sent) => ({
    ...alb(sent),
    headers: Object.fromEntries(lowerCased(sent)),
    queryStringParameters: Object.fromEntries(rawQuery(sent)),
  }),
  'alb-multi': (sent) => ({
    ...alb(sent),
    multiValueHeaders: lists(lowerCased(sent)),
    multiValueQueryStringParameters: lists(rawQuery(sent)),
  }),
  lattice: (sent) => ({
    raw_path: pathAndQuery(sent),
    method: sent.method,
    headers: joined(lowerCased(sent)),
    query_string_parameters: Object.fromEntries(query(sent)),
    body: sent.body ?? '',
    is_base64_encoded: sent.isBase64Encoded,
  }),
  'lattice-v2': (sent) => ({
    version: '2.0',
    path: pathAndQuery(sent),
    method: sent.method,
    headers: lists(lowerCased(sent)),
    queryStringParameters: lists(query(sent)),
    body: sent.body ?? '',
    isBase64Encoded: sent.isBase64Encoded,
    requestContext: { serviceArn: `arn:aws:vpc-lattice:us-east-1:${ACCOUNT}:service/svc-test`, region: 'us-east-1' },
  }),
};

export const SOURCE_NAMES = Object.keys(SOURCES);

function payload1(
  sent: Sent,
  path: string,
  headers: Pairs,
  pathParameters: Sent['pathParameters'],
  stage = 'test',
): object {
  const orNull = (map: object | undefined): object | null => (map && Object.keys(map).length > 0 ? map : null);
  return {
    resource: path,
    path,
    httpMethod: sent.method,
    headers: Object.fromEntries(headers),
    multiValueHeaders: lists(headers),
    queryStringParameters: orNull(Object.fromEntries(query(sent))),
    multiValueQueryStringParameters: orNull(lists(query(sent))),
    pathParameters: orNull(pathParameters),
    stageVariables: null,
    requestContext: {
      ...REQUEST,
      httpMethod: sent.method,
      resourcePath: path,
      stage,
      protocol: 'HTTP/1.1',
      identity: { ...CLIENT },
    },
    body: sent.body ?? null,
    isBase64Encoded: sent.isBase64Encoded,
  };
}

function payload2(sent: Sent, path: string, domainName: string): object {
  const { cookie, ...headers } = joined(lowerCased(sent));
  const http = { ...CLIENT, method: sent.method, path, protocol: 'HTTP/1.1' };
  return {
    version: '2.0',
    routeKey: '$default',
    rawPath: path,
    rawQueryString: sent.query,
    headers,
    ...(cookie && { cookies: cookie.split(/; ?/) }),
    ...(sent.query && { queryStringParameters: joined(query(sent)) }),
    requestContext: { ...REQUEST, domainName, http, routeKey: '$default', stage: '$default' },
    ...(sent.body !== undefined && { body: sent.body }),
    isBase64Encoded: sent.isBase64Encoded,
  };
}

function alb({ method, path, body = '', isBase64Encoded }: Sent): object {
  const targetGroupArn = `arn:aws:elasticloadbalancing:us-east-1:${ACCOUNT}:targetgroup/test/0123456789abcdef`;
  return { requestContext: { elb: { targetGroupArn } }, httpMethod: method, path, body, isBase64Encoded };
}

function pathAndQuery({ path, query }: Sent): string {
  return query ? `${path}?${query}` : path;
}

function query(sent: Sent): Pairs {
  return [...new URLSearchParams(`&${sent.query}`)];
}

function rawQuery(sent: Sent): Pairs {
  return [...sent.query.matchAll(/(?=[^&])([^&=]*)=?([^&]*)/g)].map(([, name = '', value = '']) => [name, value]);
}

function lowerCased({ headers }: Sent): Pairs {
  return headers.map(([name, value]) => [name.toLowerCase(), value]);
}

function lists(pairs: Pairs): Record<string, string[]> {
  return Object.fromEntries(
    [...Map.groupBy(pairs, ([name]) => name)].map(([name, group]) => [name, group.map(([, value]) => value)]),
  );
}

function joined(pairs: Pairs): Record<string, string> {
  return mapValues(lists(pairs), (values, name) => values.join(name === 'cookie' ? '; ' : ','));
}

function mapValues<T>(
  map: Record<string, T> | undefined,
  change: (value: T, name: string) => string,
): Record<string, string> {
  return Object.fromEntries(Object.entries(map ?? {}).map(([name, value]) => [name, change(value, name)]));
}
