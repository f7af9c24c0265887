// Picks the reader for a body's media type, and reads it.

import { isJson } from '../basics/json-syntax.ts';
import { malformed, refusal } from '../problems/builtin.ts';
import type { Problem } from '../problems/problem.ts';
import type { Reading, Retype } from '../validation/index.ts';
import { bodyOf, type Content, isContent, legacyCharset, textOf, unpack } from './bytes.ts';
import type { RawEvent } from './event.ts';
import { collect } from './fields.ts';
import { headerOf, headersOf } from './headers.ts';
import { checkJsonSize, guard, readJson } from './json.ts';
import { checkLegacySize, type Limits, valuesFor } from './limits.ts';
import { formPairs } from './percent.ts';

export interface BodyOptions {
  limits: Limits;
  /** The function's memory in MB, as its context gives it. */
  memory: string | undefined;
  /** The body's schema is one of another library. */
  isForeign?: boolean | undefined;
  /** The handler reads the body's text itself. */
  readsRawBody: boolean | undefined;
  strictContentType: boolean;
}

/** Reads bodies of one media type. */
export interface BodyReader {
  readonly mediaType: string;
  /** Further types that it reads. */
  readonly also?: RegExp;
  /** Whether its values are JSON's, or text for the schema to convert. */
  readonly gives: Reading['from'];
  read(content: Content, contentType: string, options: BodyOptions): Parsed;
}

/** What a reader makes of a body. */
export interface Parsed {
  value: unknown;
  /** For JSON: gives the text again, in which a long integer still has all its digits. */
  jsonText?: (() => string) | undefined;
  /** For a multipart body: gives a part in another form, if its schema wants that. */
  retype?: Retype | undefined;
  /** For a multipart body: its bytes with only what the schema's output holds, or `undefined` if that is all of it. */
  rewrite?: ((output: unknown) => Buffer | undefined) | undefined;
}

/** Shorter JSON fits any memory. Finding the default limit reads the environment, which takes as long as parsing it. */
const SHORT_TEXT = 4000;

export const READERS: Record<'json' | 'form' | 'text', BodyReader> = {
  json: {
    mediaType: 'application/json',
    also: /^[^/]+\/[^/]+\+json$/,
    gives: 'json',
    read(content, type, { limits, memory, isForeign }) {
      const text = textOf(content, type);
      const maxValues = text.length < SHORT_TEXT ? (limits.values ?? Infinity) : valuesFor(limits, memory, isForeign);
      // Written inside the object, it would keep the request alive: see `asInput`.
      const jsonText = (): string => textOf(content, type);
      return { value: readJson(text, maxValues, limits.depth), jsonText };
    },
  },
  form: {
    mediaType: 'application/x-www-form-urlencoded',
    gives: 'text',
    read: (content, type, { limits }) => ({ value: collect(formPairs(content, type), limits, true) }),
  },
  text: {
    mediaType: 'text/plain',
    also: /^text\//,
    gives: 'text',
    read: (content, type) => ({ value: textOf(content, type) }),
  },
};

export interface Body extends Parsed {
  gives: Reading['from'];
  /** Missing if there is no body, or if it was parsed before us. */
  reader?: BodyReader | undefined;
  /** It was compressed or in a legacy charset, so a handler that reads its bytes as UTF-8 would find other text. */
  isRecoded?: boolean;
}

export type BodyReaders = readonly [BodyReader, ...BodyReader[]];

export function readBody(event: RawEvent, readers: BodyReaders, options: BodyOptions): Body {
  const body = bodyOf(event);
  const [first] = readers;
  if (body === undefined || body === null || body === '') return { value: undefined, gives: first.gives };

  const assumed = options.strictContentType || !isContent(body) ? undefined : assumedContentType(event, readers);
  const header = assumed ?? (headerOf(event, 'content-type') || typeOfUnlabelled(event, readers));
  const reader = readerFor(header, readers);
  if (!isContent(body)) {
    // An earlier middleware has parsed it, or it was typed into a fixture as an object.
    const gives = reader?.gives ?? (/^[^;]*form/i.test(header) ? 'text' : first.gives);
    return { value: guard(body, options.limits.depth), gives };
  }
  if (!reader) throw unsupportedType(readers);
  const unpacked = unpack(body, headerOf(event, 'content-encoding'), options.limits.bodyBytes);
  if (unpacked !== body && legacyCharset(header)) checkLegacySize(unpacked.length, options.memory);
  if (assumed && reader === READERS.form && isLabelledJson(event, unpacked)) throw unsupportedType(readers);
  const { value, jsonText, retype, rewrite } = reader.read(unpacked, header, options);
  const mayPassForJson = reader !== READERS.json && (reader === READERS.form || readers.includes(READERS.json));
  if (options.readsRawBody && mayPassForJson) refuseJson(body.toString().trim(), options);
  const isRecoded = typeof body !== 'string' && (unpacked !== body || legacyCharset(header) !== undefined);
  return { value, gives: reader.gives, jsonText, retype, reader, rewrite, isRecoded };
}

function unsupportedType(readers: BodyReaders): Problem {
  const consumes = readers.map(({ mediaType }) => mediaType);
  // By this member, the typed client knows that the handler has not run.
  return refusal(415, 'content-type', { options: consumes }, { extensions: { consumes } });
}

/** Read as a form, such a body would be one meaningless name, and would pass a schema of optional fields. */
function isLabelledJson(event: RawEvent, content: Content): boolean {
  const contentType = headerOf(event, 'content-type') ?? '';
  return readerFor(contentType, [READERS.json]) !== undefined && /^\s*[[{]/.test(textOf(content, contentType));
}

/** A body with no `Content-Type` is JSON, unless the function takes bytes and no JSON. */
function typeOfUnlabelled(event: RawEvent, readers: BodyReaders): string {
  if (mayBeForged(event)) throw unsupportedType(readers);
  const asBytes =
    !readers.includes(READERS.json) && readers.find(({ mediaType }) => mediaType === 'application/octet-stream');
  return (asBytes || READERS.json).mediaType;
}

/** A page of another origin can send a body with no type, with the user's credentials and with no preflight. */
function mayBeForged(event: RawEvent): boolean {
  const { 'sec-fetch-site': site, origin, host, cookie, authorization = '' } = headersOf(event);
  // Older browsers send only `Origin`, and a CDN may pass on only that.
  const isOtherOrigin = site ? /-site/i.test(site) : origin !== undefined && !origin.endsWith(`//${host}`);
  return isOtherOrigin && (Boolean(cookie) || /^(basic|digest|negotiate|ntlm) /i.test(authorization));
}

function readerFor(contentType: string, readers: BodyReaders): BodyReader | undefined {
  if (contentType === readers[0].mediaType) return readers[0];
  const type = contentType.replace(/;.*/s, '').trim().toLowerCase();
  return readers.find(({ mediaType, also }) => mediaType === type || also?.test(type));
}

/** For `strictContentType: false`: the first reader's type, unless the request names one that a reader takes. */
export function assumedContentType(event: RawEvent, readers: BodyReaders): string | undefined {
  const header = headerOf(event, 'content-type') ?? '';
  if (header !== '' && readerFor(header, readers)) return undefined;
  // Nothing else stays, such as a second type, which a handler's `includes` would find.
  const parameters = header.match(/;\s*(charset|boundary)=("[^"]*"|[^;,\s]*)/gi) ?? [];
  return readers[0].mediaType + parameters.join('');
}

/** A handler that parses the text itself would find other data in a form or a text that is also JSON. */
function refuseJson(text: string, { limits, memory }: BodyOptions): void {
  if (!/^[[{]/.test(text)) return;
  checkJsonSize(text, valuesFor(limits, memory), limits.depth);
  if (isJson(text)) throw malformed('ambiguous');
}
