// How an HTTP request is read.

import type { Context } from 'aws-lambda';
import { mistake } from '../basics/mistake.ts';
import type { HttpPlan } from '../contract/http-plan.ts';
import type { RequestInput } from '../contract/input.ts';
import type { Parts, TextPart } from '../contract/parts.ts';
import type { Outcome } from '../contract/settings.ts';
import { type Body, readBody } from '../http/body.ts';
import { bodyOf, isContent, rawBytesOf, type SentBody } from '../http/bytes.ts';
import { cookiesIn } from '../http/cookies.ts';
import { NO_PAIRS, type RawEvent, textsOf } from '../http/event.ts';
import { collect, type Fields, noFields } from '../http/fields.ts';
import { headerOf, headersOf } from '../http/headers.ts';
import { guard } from '../http/json.ts';
import { decode, decodeValues } from '../http/percent.ts';
import { match } from '../http/route.ts';
import type { Source } from '../http/sources/source.ts';
import { en } from '../messages/en.ts';
import type { WholeSchema } from '../schema/standard.ts';
import { type Subject, takesListAt } from '../validation/index.ts';
import { Call, type Valid } from './call.ts';
import type { Deadline } from './deadline.ts';
import { checkPreconditions, entityTagOf } from './etag.ts';
import { asInput, type LazyName, lazyMember } from './input.ts';
import { withMergeMistake } from './merged.ts';

const LAZY = {
  query: /* @__PURE__ */ lazyMember('query'),
  headers: /* @__PURE__ */ lazyMember('headers'),
  cookies: /* @__PURE__ */ lazyMember('cookies'),
  rawBody: /* @__PURE__ */ lazyMember('rawBody'),
  signal: /* @__PURE__ */ lazyMember('signal'),
};

export class HttpCall extends Call<HttpPlan> {
  readonly source: Source;
  /** As the middlewares have left it. */
  event: RawEvent;
  /** What `readBody` last gave. */
  body: Body | undefined;
  /** The data of a success, as the handler gave it. */
  data: unknown;
  /** The `ETag` of `current`, if the client has said that it has this version. */
  unchangedTag: string | undefined;
  /** In a Middy chain, these come from whichever contract has them. */
  route: HttpPlan['route'];
  auth: HttpPlan['auth'];
  etag: HttpPlan['etag'];
  deprecationHeaders: HttpPlan['deprecationHeaders'];
  /** A body parser overwrites the event's own. */
  readonly #sent: SentBody;

  constructor(plan: HttpPlan, source: Source, event: RawEvent, context: Partial<Context>, deadline?: Deadline) {
    super(plan, context, deadline);
    this.source = source;
    this.event = event;
    const { body, isBase64Encoded, is_base64_encoded } = event;
    this.#sent = { body, isBase64Encoded, is_base64_encoded };
    this.follow(plan);
  }

  override get method(): string | undefined {
    return this.source.read.method(this.event);
  }

  get isRead(): boolean {
    return /^(GET|HEAD)$/.test(this.method ?? 'GET');
  }

  /** Each contract of a Middy chain has settings of its own. The first with `locales` decides the language. */
  follow(plan: HttpPlan): void {
    this.plan = plan;
    this.route = plan.route ?? this.route;
    this.auth ||= plan.auth;
    this.etag ??= plan.etag;
    this.deprecationHeaders ??= plan.deprecationHeaders;
    if (plan.pickLocale && this.locale === en) this.locale = plan.pickLocale(headerOf(this.event, 'accept-language'));
  }

  override checkPreconditions(): void {
    const { etag, requireMatch } = this.plan;
    if (!etag) return;
    const tag = entityTagOf(etag(this.known.current));
    if (checkPreconditions(this.event, tag, this.isRead, requireMatch)) this.unchangedTag = tag;
  }

  identity(): Pick<Outcome, 'trigger' | 'route'> {
    return { trigger: 'http', route: this.route?.text ?? this.source.read.route(this.event) };
  }

  input(known: Valid): RequestInput {
    const { event, context, locale } = this;
    const members: Valid = { event, context, requestId: context.awsRequestId, locale: locale.tag, ...known };
    // To define a getter takes longer than to read the path, or than to find that a part is empty.
    if (!('path' in known)) members.path = this.readPath();
    if (!('query' in known)) {
      if (this.source.read.query(event) === NO_PAIRS) members.query = noFields();
      else Object.defineProperty(members, 'query', LAZY.query);
    }
    if (!('cookies' in known)) {
      if (cookiesIn(event) === NO_PAIRS) members.cookies = noFields();
      else Object.defineProperty(members, 'cookies', LAZY.cookies);
    }
    if (!('headers' in known)) Object.defineProperty(members, 'headers', LAZY.headers);
    Object.defineProperty(members, 'signal', LAZY.signal);
    Object.defineProperty(members, 'rawBody', LAZY.rawBody);
    // Only reading it by name is a mistake, and not a spread of the input.
    if (!this.#hasRawBody()) Object.defineProperty(members, 'rawBody', { enumerable: false });
    return withMergeMistake(this, asInput(members, this));
  }

  make(name: LazyName): unknown {
    if (name === 'signal') return this.deadline.signal;
    return name === 'rawBody' ? this.rawBody() : this.readText(name);
  }

  rawBody(): Buffer {
    if (this.#hasRawBody()) return rawBytesOf(bodyOf(this.#sent));
    throw mistake(
      '`rawBody` was read, but the body had been parsed before it reached the contract. Remove the body parser, or put it in `use`. In a fixture, write the body as text.',
    );
  }

  #hasRawBody(): boolean {
    const { body } = this.#sent;
    return body === undefined || body === null || isContent(body) || body instanceof Uint8Array;
  }

  readBody(): Body | undefined {
    const { parts, readers, limits, strictContentType, wayIn } = this.plan;
    const { body } = parts.plain;
    if (!body) return undefined;
    this.body = readBody(this.event, readers, {
      limits,
      memory: this.context.memoryLimitInMB,
      isForeign: body.isForeign,
      readsRawBody: wayIn === 'wrap',
      strictContentType,
    });
    return this.body;
  }

  subjects({ texts, body, headerSpellings }: Parts, sent: Body | undefined): Subject[] {
    const subjects = texts.map(({ name, checker }): Subject => {
      const fields = this.readText(name, checker.schema);
      return { name, checker, value: name === 'headers' ? respelt(fields, headerSpellings) : fields };
    });
    if (!body || !sent) return subjects;
    const { value, gives, jsonText, retype } = sent;
    const maxDepth = this.plan.limits.depth;
    subjects.push({ name: 'body', checker: body.reading(gives), value, jsonText, retype, maxDepth, guard });
    return subjects;
  }

  /** One part as it was sent, before any schema. */
  readText(part: TextPart, schema?: WholeSchema): Fields {
    switch (part) {
      case 'path':
        return this.readPath();
      case 'query':
        return collect(this.source.read.query(this.event), this.plan.limits);
      case 'headers':
        return headersOf(this.event);
      case 'cookies':
        return firstOfEach(collect(cookiesIn(this.event), this.plan.limits), schema);
    }
  }

  /** The source's parameters. Where it has sent none, or those of a catch-all, the contract's `route` finds them. */
  readPath(): Fields {
    const { source, event, route } = this;
    const given = noFields();
    const { pathParameters } = event;
    for (const name in pathParameters) {
      const value = textsOf(pathParameters[name])[0];
      if (value !== undefined && name !== '__proto__') given[name] = source.decodesParameters ? value : decode(value);
    }
    if (!route || route.parameters.every((name) => name in given)) return given;
    const found = match(route, source.read.path(event) ?? '');
    return found ? decodeValues(found) : given;
  }
}

/** A browser sends a name twice if two paths have set it, with the nearer path first. A list in the schema takes both. */
function firstOfEach(cookies: Fields, schema: WholeSchema | undefined): Fields {
  for (const [name, values] of Object.entries(cookies)) {
    const takesList = name.endsWith('[]') || !Array.isArray(values) || (schema && takesListAt(schema, name));
    if (!takesList) cookies[name] = values[0] ?? '';
  }
  return cookies;
}

function respelt(headers: Fields, spellings: Parts['headerSpellings']): Fields {
  const entries = Object.entries(headers).flatMap(([name, value]) =>
    (spellings.get(name) ?? [name]).map((spelling) => [spelling, value]),
  );
  return Object.fromEntries(entries);
}
