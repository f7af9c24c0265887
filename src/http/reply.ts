import { stringifySetCookie } from 'cookie';
import { recogniseAcrossCopies } from '../basics/copies.ts';
import { toJson } from '../basics/json-writer.ts';
import { mistake } from '../basics/mistake.ts';
import { aCode, aList, aStatus, aString, checkOptions, type OptionCheck } from '../basics/options.ts';
import { isRecord } from '../basics/values.ts';
import { copyHeaders, type HeaderMap, type LambdaResponse, withBody } from './response.ts';
import { type BodyStream, isStream } from './streams.ts';

/** The same as the type in `cookie`, whose declarations a CommonJS project cannot import. */
export interface SetCookie {
  name: string;
  value: string | undefined;
  /** In seconds. */
  maxAge?: number;
  expires?: Date;
  domain?: string;
  path?: string;
  httpOnly?: boolean;
  secure?: boolean;
  partitioned?: boolean;
  priority?: 'low' | 'medium' | 'high';
  sameSite?: boolean | 'lax' | 'strict' | 'none';
}

export interface RawReplyOptions {
  /** Default: the contract's `status`, else 200. */
  status?: number | undefined;
  /** A list sends a header more than once. */
  headers?: HeaderMap | undefined;
  /** Each a whole `Set-Cookie` value, or `{ name, value, …attributes }`, whose value is then encoded. */
  cookies?: readonly (string | SetCookie)[] | undefined;
}

export interface ReplyOptions extends RawReplyOptions {
  /** The envelope's code, for this answer. */
  code?: number | string | undefined;
  /** The envelope's message, for this answer. */
  message?: string | undefined;
}

/** What `respond` gives. It is a class, so that no stored or received data can pass for one. */
export class Reply<TData = unknown> {
  static {
    recogniseAcrossCopies(Reply, 'Reply');
  }

  readonly data: TData;
  readonly raw: boolean;
  readonly options: ReplyOptions;

  constructor(data: TData, raw: boolean, options: ReplyOptions) {
    const always = { status: aStatus(200, 599), headers: someHeaders, cookies: aList };
    checkOptions(raw ? 'respond.raw' : 'respond', options, raw ? always : { ...always, code: aCode, message: aString });
    this.data = data;
    this.raw = raw;
    this.options = options;
  }

  /** Its status, headers and cookies over those of a response. */
  head(base: LambdaResponse): LambdaResponse {
    const { status = base.statusCode, headers, cookies } = this.options;
    const head: LambdaResponse = { statusCode: status, headers: copyHeaders({ ...base.headers, ...headers }) };
    if (cookies?.length)
      head.cookies = cookies.map((each) => (typeof each === 'string' ? each : stringifySetCookie(each)));
    return head;
  }

  /** The same with its body, and no envelope. */
  bare(base: LambdaResponse): LambdaResponse {
    const { data, raw } = this;
    if (!raw) return withBody(this.head(base), toJson(data));
    const type = typeof data === 'string' ? 'text/plain; charset=utf-8' : 'application/octet-stream';
    return withBody(this.head(base), data, type);
  }
}

// A `Headers` or a `Map` has no keys of its own, so its entries would be lost.
const someHeaders: OptionCheck = {
  accepts: (value) => isRecord(value) && !(Symbol.iterator in value),
  wanted: 'a plain object',
};

export interface Respond {
  /**
   * Data with a status, headers or cookies. It gets the envelope, as plain data does.
   *
   * @example
   * respond(user, { status: 201, headers: { Location: `/users/${user.id}` } })
   */
  <const TData>(data: TData, options?: ReplyOptions): Reply<TData>;
  /**
   * Text, bytes or a stream of them, sent as they are: by default as `text/plain` or `application/octet-stream`.
   *
   * @example
   * respond.raw(csv, { headers: { 'Content-Type': 'text/csv' } })
   */
  raw(body: string | Uint8Array | BodyStream, options?: RawReplyOptions): Reply<never>;
}

export const respond: Respond = /* @__PURE__ */ Object.assign(
  <TData>(data: TData, options: ReplyOptions = {}): Reply<TData> =>
    data instanceof Reply
      ? new Reply(data.data, data.raw, {
          ...data.options,
          ...options,
          headers: { ...data.options.headers, ...options.headers },
          cookies: [...(data.options.cookies ?? []), ...(options.cookies ?? [])],
        })
      : new Reply(data, false, options),
  {
    raw(body: string | Uint8Array | BodyStream, options: RawReplyOptions = {}): Reply<never> {
      if (typeof body !== 'string' && !(body instanceof Uint8Array) && !isStream(body)) {
        throw mistake(
          'respond.raw takes a string or bytes, or a stream of them. For anything else, use respond, or JSON.stringify it.',
        );
      }
      // Typed as holding no data, so that it fits any `response` schema.
      return new Reply(body as never, true, options);
    },
  },
);
