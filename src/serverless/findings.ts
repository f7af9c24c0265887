// Where a function's triggers fall short of its handler's needs. Each text gives the cause, the harm and what to write.
import type { Route } from '../http/route.ts';
import type { ContractNeeds, Needs } from './needs.ts';
import { carries, overlaps, spellingsOf, triggersFor } from './routing.ts';
import type { HttpTrigger, Triggers } from './triggers.ts';

export interface Finding {
  text: string;
  /** A warning does not stop the deploy. */
  isWarning?: boolean;
}

export function findingsFor(needs: Needs, triggers: Triggers): Finding[] {
  const findings = [
    ...lostMessages(needs, triggers),
    ...(needs.routerBases ? routerMismatches(needs, triggers) : routeMismatches(needs, triggers)),
    ...needs.contracts.flatMap((contract) =>
      triggersFor(contract, needs, triggers.http).flatMap((trigger) => [
        ...missingPathKeys(contract, trigger, needs),
        ...spoiltFiles(contract, trigger, triggers.binaryMediaTypes),
        ...missingAuthorizer(contract, trigger),
      ]),
    ),
    ...triggers.http.flatMap((trigger) => streamingMismatch(needs, trigger)),
    ...lateTimeout(triggers),
  ];
  // The routes of a router often share a trigger, and so a finding.
  return [...new Map(findings.map((finding) => [finding.text, finding])).values()];
}

function nameOf({ kind, method, path }: HttpTrigger): string {
  return kind === 'url' ? 'its `url`' : `its ${kind} event ${method} ${path}`;
}

function finding(cause: string, harm: string, remedy: string): Finding {
  return { text: `${cause} ${harm}\n  ${remedy}` };
}

function lostMessages({ reportsBatchItemFailures }: Needs, { queues }: Triggers): Finding[] {
  if (!reportsBatchItemFailures) return [];
  return queues
    .filter(({ readsFailures }) => !readsFailures)
    .map(({ resource }) =>
      finding(
        `The handler has \`reportBatchItemFailures\`, but ${resource ?? 'its sqs event'} does not read that report.`,
        'Failed messages would be deleted.',
        resource
          ? `Write among the properties of ${resource}: FunctionResponseTypes: [ReportBatchItemFailures]`
          : "Write beside the event's `arn`: functionResponseType: ReportBatchItemFailures",
      ),
    );
}

/** The line of an event that carries the route. */
function eventFor(kind: HttpTrigger['kind'], { method, path }: Route): string {
  if (kind !== 'alb') return `Write: - ${kind}: ${method} ${path}`;
  const methodCondition = method === 'ANY' ? '' : `method: ${method}, `;
  return `Write: conditions: { ${methodCondition}path: "${path.replace(/\{.*?\}/g, '*')}" }`;
}

/** Each kind of trigger must carry the route. Further triggers of that kind, such as an old path, do no harm. */
function routeMismatches({ contracts }: Needs, { http }: Triggers): Finding[] {
  const route = contracts[0]?.route;
  if (!route) return [];
  return [...Map.groupBy(http, ({ kind }) => kind)].flatMap(([kind, triggers]) => {
    const carrying = triggers.filter((trigger) => carries(trigger, route));
    if (carrying.some((trigger) => !renamesParameter(trigger, route))) return [];
    return finding(
      `The contract's route is ${route.text}, which differs from ${triggers.map(nameOf).join(' and ')}.`,
      carrying.length > 0
        ? 'Behind a custom domain, its parameters would be missing, which is a 400.'
        : "Requests for that route would get the gateway's 404 or 403.",
      eventFor(kind, route),
    );
  });
}

function renamesParameter({ segments = [] }: HttpTrigger, route: Route): boolean {
  return segments.some(({ kind, text }, at) => {
    const wanted = route.segments[at];
    return kind === 'parameter' && wanted?.kind === 'parameter' && wanted.text !== text;
  });
}

/** A router finds parameters by itself, so their names do not count. */
function routerMismatches({ contracts, routerBases }: Needs, { http, httpOfHandler }: Triggers): Finding[] {
  const [first] = http;
  if (!first) return [];
  const spellings = contracts.flatMap(({ route }) => (route ? [spellingsOf(route, routerBases)] : []));
  const unreached = spellings
    .filter((routes) => !httpOfHandler.some((trigger) => routes.some((route) => carries(trigger, route))))
    .flatMap((routes) => routes.slice(0, 1))
    .map((route) =>
      finding(
        `The router serves ${route.method} ${route.path}, but no event leads there.`,
        "Requests for that route would get the gateway's 404 or 403.",
        eventFor(first.kind, route),
      ),
    );
  const unserved = http
    .filter(({ segments, method }) => segments && method !== 'OPTIONS')
    .filter((trigger) => !spellings.flat().some((route) => overlaps(trigger, route)))
    .map((trigger) =>
      finding(
        `The router has no handler for ${nameOf(trigger)}.`,
        'Those requests would get a 404 or a 405.',
        `Remove the event, or give the router a handler with: route: '${trigger.method} ${trigger.path}'`,
      ),
    );
  return [...unreached, ...unserved];
}

function missingPathKeys({ route, pathKeys }: ContractNeeds, trigger: HttpTrigger, { routerBases }: Needs): Finding[] {
  // A router replaces the gateway's parameters with those of the route.
  const given = [...(routerBases ? [] : (trigger.segments ?? [])), ...(route?.segments ?? [])];
  const missing = pathKeys.filter((key) => !given.some(({ kind, text }) => kind !== 'literal' && text === key));
  if (missing.length === 0) return [];
  const { method, path } = route ?? trigger;
  const mended = `${method} ${withParameters(path, missing, pathKeys)}`;
  return [
    finding(
      `\`path\` requires ${missing.join(' and ')}, which ${route ? `the route ${route.text}` : nameOf(trigger)} lacks.`,
      'Every request would get a 400.',
      !route && trigger.segments
        ? `Give both the same names, as in: - ${trigger.kind}: ${mended}`
        : `Give both the same names, as in the contract's: route: '${mended}'`,
    ),
  ];
}

/** Each missing name replaces a parameter that the schema does not ask for, or else goes at the end. */
function withParameters(path: string, missing: string[], wanted: string[]): string {
  const left = [...missing];
  const renamed = path.replace(/(?<=\{)[^{}+]+(?=\})/g, (name) =>
    wanted.includes(name) ? name : (left.shift() ?? name),
  );
  return [renamed.replace(/\/\*?$/, ''), ...left.map((name) => `{${name}}`)].join('/');
}

function spoiltFiles(
  { uploads, downloads }: ContractNeeds,
  trigger: HttpTrigger,
  listed: string[] | undefined,
): Finding[] {
  if (trigger.kind !== 'http' || !listed) return [];
  const isListed = (type: string): boolean =>
    listed.some((each) => [type, type.replace(/\/.*/, '/*'), '*/*'].includes(each.toLowerCase().replace('~1', '/')));
  // A streamed answer leaves as the bytes that it is.
  const missing = [...new Set([...uploads, ...(trigger.streams ? [] : downloads)])].filter((type) => !isListed(type));
  if (missing.length === 0) return [];
  return [
    finding(
      `The contract takes or sends ${missing.join(' and ')}, which the REST API would treat as text.`,
      'Files would be spoilt.',
      `Write under provider.apiGateway: binaryMediaTypes: [${[...listed, ...missing].map((type) => `"${type}"`).join(', ')}]`,
    ),
  ];
}

const AUTHORIZER_REMEDIES = {
  http: 'Write in the event: authorizer: <a function, or the ARN of a user pool>',
  httpApi: 'Write in the event: authorizer: { name: <one of provider.httpApi.authorizers> }',
  url: 'Write: url: { authorizer: aws_iam }',
  alb: 'An ALB passes on no authorizer. Write in the contract: auth: bearer({ … })',
};

function missingAuthorizer({ authorizer, route }: ContractNeeds, trigger: HttpTrigger): Finding[] {
  if (!authorizer || trigger.hasAuthorizer) return [];
  const isWarning = authorizer === 'optional';
  const cause = `The contract${route ? ` of ${route.text}` : ''} uses \`authorizer()\`, but ${nameOf(trigger)} has no authorizer that names a caller.`;
  const harm = isWarning ? 'Every caller would be anonymous.' : 'Every caller would get a 401.';
  return [{ ...finding(cause, harm, AUTHORIZER_REMEDIES[trigger.kind]), isWarning }];
}

const STREAMING_REMEDIES = {
  http: 'Write in the event: response: { transferMode: STREAM }',
  url: 'Write: url: { invokeMode: RESPONSE_STREAM }',
  httpApi:
    'An HTTP API cannot stream. Remove `streaming`, or write in place of the event: url: { invokeMode: RESPONSE_STREAM }',
  alb: 'An ALB cannot stream. Remove `streaming`, or write in place of the event: url: { invokeMode: RESPONSE_STREAM }',
};

function streamingMismatch({ streams }: Needs, trigger: HttpTrigger): Finding[] {
  if (streams === trigger.streams) return [];
  const [cause, remedy] = streams
    ? [`The handler streams, but ${nameOf(trigger)} does not.`, STREAMING_REMEDIES[trigger.kind]]
    : [`The handler does not stream, but ${nameOf(trigger)} does.`, 'Write around the handler: streaming(…)'];
  return [finding(cause, 'Clients would get a broken answer.', remedy)];
}

function lateTimeout({ http, timeoutSeconds }: Triggers): Finding[] {
  const shortest = Math.min(...http.map(({ waitsSeconds = Infinity }) => waitsSeconds));
  if (timeoutSeconds <= shortest) return [];
  const cause = `The function may run for ${timeoutSeconds} seconds, but its gateway gives up after ${shortest}.`;
  const remedy = `Write in the function: timeout: ${Math.max(1, Math.ceil(shortest) - 1)}`;
  return [{ ...finding(cause, 'The 504 and `signal` would come too late.', remedy), isWarning: true }];
}
