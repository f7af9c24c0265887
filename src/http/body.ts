// Picks the reader for a body's media type, and reads it.
import { refusal } from '../problems/builtin.ts';
import type { Reading } from '../validation/conversion.ts';
import { type Content, contentOf, textOf } from './bytes.ts';
import { headerOf, type RawEvent } from './event.ts';
import { collect, urlEncoded } from './fields.ts';
import { guard, type ParseJson, readJson } from './json.ts';
import { type Limits, valuesFor } from './limits.ts';

export interface BodyOptions {
  limits: Limits;
  /** The function's memory in MB, as its context gives it. */
  memory: string | undefined;
  parseJson: ParseJson | undefined;
}

/** Reads bodies of one media type. */
export interface BodyReader {
  readonly mediaType: string;
  /** Further types that it reads. */
  readonly also?: RegExp;
  /** Whether its values are JSON's, or text for the schema to convert. */
  readonly gives: Reading['from'];
  read(content: Content, contentType: string, options: BodyOptions): unknown;
}

export const READERS: Record<'json' | 'form' | 'text', BodyReader> = {
  json: {
    mediaType: 'application/json',
    also: /^[^/]+\/[^/]+\+json$/,
    gives: 'json',
    read: (content, type, { limits, memory, parseJson }) =>
      readJson(textOf(content, type), valuesFor(limits, memory), limits.depth, parseJson),
  },
  form: {
    mediaType: 'application/x-www-form-urlencoded',
    gives: 'text',
    read(content, type, { limits }) {
      // A line break is encoded in a form, so a bare one at the end comes from the file that it was saved in.
      const text = textOf(content, type).replace(/\r?\n$/, '');
      return collect(urlEncoded(text, type), limits, true);
    },
  },
  text: {
    mediaType: 'text/plain',
    also: /^text\//,
    gives: 'text',
    read: (content, type) => textOf(content, type),
  },
};

interface Body {
  value: unknown;
  gives: Reading['from'];
}

export function readBody(event: RawEvent, readers: readonly BodyReader[], options: BodyOptions): Body {
  const { body } = event;
  const first = readers[0] as BodyReader;
  if (body === undefined || body === null || body === '') return { value: undefined, gives: first.gives };

  const header = headerOf(event, 'content-type') || 'application/json';
  const type = header === first.mediaType ? header : (header.split(';', 1)[0] as string).trim().toLowerCase();
  const reader = readers.find(({ mediaType, also }) => mediaType === type || also?.test(type));
  if (typeof body !== 'string' && !(body instanceof Uint8Array)) {
    // An earlier middleware has parsed it, or it was typed into a fixture as an object.
    const gives = reader?.gives ?? (/form/.test(type) ? 'text' : first.gives);
    return { value: guard(body, options.limits.depth), gives };
  }
  if (!reader) throw refusal(415, 'content-type', { options: readers.map(({ mediaType }) => mediaType) });
  const value = reader.read(contentOf(event, options.limits.bodyBytes), header, options);
  return { value, gives: reader.gives };
}
