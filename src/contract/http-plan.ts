// What the plan of an HTTP function has beyond a message's: a route, kinds of body, languages and answers.
import { mistake } from '../basics/mistake.ts';
import { type BodyReaders, READERS } from '../http/body.ts';
import { envelopeWriter, type WriteEnvelope } from '../http/envelope.ts';
import { parseRoute, type Route } from '../http/route.ts';
import { negotiator, type PickLocale } from '../messages/negotiation.ts';
import { type CheckOptions, requiredKeysOf } from '../validation/index.ts';
import { type Answers, buildAnswers } from './answers.ts';
import type { HttpDeclaration } from './declaration.ts';
import { deprecationHeaders } from './deprecation.ts';
import { DEFAULTS, type Options } from './options.ts';
import type { Parts } from './parts.ts';
import { makePlan, type Plan } from './plan.ts';

/** How the contract meets its handler. The last two are Middy middlewares, which may judge the request or only answer. */
export type WayIn = 'api' | 'wrap' | 'gate' | 'answer';

export interface HttpPlan extends Plan {
  wayIn: WayIn;
  declaration: HttpDeclaration;
  route: Route | undefined;
  readers: BodyReaders;
  answers: Answers;
  deprecationHeaders: Record<string, string> | undefined;
  resultChecks: CheckOptions;
  pickLocale: PickLocale | undefined;
  writeEnvelope: WriteEnvelope;
}

export function makeHttpPlan(options: Options, wayIn: WayIn): HttpPlan {
  const { auth, roles, anonymous, consumes, locales, deprecated } = options;
  if (roles.length > 0 && (!auth || anonymous)) {
    throw mistake(
      '`roles` needs a caller. Set `auth`, and leave out `auth: false` and `anonymous: true`. To clear inherited roles, add `roles: false`.',
    );
  }
  if (options.requireMatch && !(options.current && options.etag)) {
    throw mistake('`requireMatch` needs `current` and `etag`, which give the version that must match.');
  }
  const [first = READERS.json, ...others] = consumes.map((kind) => (typeof kind === 'string' ? READERS[kind] : kind));
  const readers: BodyReaders = [first, ...others];
  const bodyForms = readers.map(({ gives }) => gives);
  const plan = makePlan(options, bodyForms, true);
  const route = options.route && parseRoute(options.route, options.prefix);
  if (route) checkParameters(route, plan.parts.plain);
  const takesBody = options.body !== undefined || consumes !== DEFAULTS.consumes;
  return {
    ...plan,
    wayIn,
    declaration: { kind: 'http', options, route, takesBody, isExisting: wayIn !== 'api' },
    route,
    readers,
    answers: buildAnswers(options),
    deprecationHeaders: typeof deprecated === 'object' ? deprecationHeaders(deprecated) : undefined,
    resultChecks: { ...plan.inputChecks, failFast: false },
    pickLocale: locales && negotiator(locales),
    writeEnvelope: envelopeWriter(options.envelope),
  };
}

/** Such a contract would answer every request with a 400. */
function checkParameters(route: Route, { texts }: Parts): void {
  const path = texts.find(({ name }) => name === 'path');
  for (const key of path ? requiredKeysOf(path.checker.schema) : []) {
    if (route.parameters.includes(key)) continue;
    throw mistake(`\`path\` needs "${key}", but the route "${route.text}" has no {${key}}. Give both the same name.`);
  }
}
