import { stringifySetCookie } from 'cookie';
import { recogniseAcrossCopies } from '../basics/copies.ts';
import { toJson } from '../basics/json-writer.ts';
import { mistake } from '../basics/mistake.ts';
import {
  aCode,
  aList,
  aStatus,
  aString,
  checkOptions,
  mergeByKey,
  type OptionCheck,
  type OptionTable,
} from '../basics/options.ts';
import { isRecord, membersOf } from '../basics/values.ts';
import { attachment, locationOf } from './download.ts';
import {
  copyHeaders,
  type HeaderMap,
  type LambdaResponse,
  lastOfEachName,
  withBody,
  withDefaultHeaders,
} from './response.ts';
import { asTextIfTextual, type BodyStream, bytesIn, discard, isStream } from './streams.ts';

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
  /** The envelope's message, for this answer: text, or a `'{key}'` that is looked up in the client's language. */
  message?: string | undefined;
  /**
   * Stands beside the data in the envelope. No schema checks or strips it.
   * @example { total: 42 }
   */
  meta?: unknown;
}

export interface FileReplyOptions extends RawReplyOptions {
  /** What the client saves it as. Any text is safe here. Default: a `File`'s own name. */
  name?: string | undefined;
  /** The media type. Default: a `Blob`'s own, else `application/octet-stream`. */
  type?: string | undefined;
}

const REDIRECT_STATUSES = [301, 302, 303, 307, 308] as const;
type RedirectStatus = (typeof REDIRECT_STATUSES)[number];

/** What `respond` gives. It is a class, so that no stored or received data can pass for one. */
// No member uses the last two parameters, so replies with different statuses can stand in for each other.
export class Reply<TData = unknown, _TStatus = number, _TMeta = unknown> {
  static {
    recogniseAcrossCopies(Reply, 'Reply');
    // By this tag, a reply that is put inside data is reported.
    Object.defineProperty(Reply.prototype, Symbol.toStringTag, { value: 'Reply' });
  }

  readonly data: TData;
  readonly raw: boolean;
  readonly options: ReplyOptions;

  constructor(data: TData, raw: boolean, options: ReplyOptions) {
    const always = rawOptions();
    checkOptions(
      raw ? 'respond.raw' : 'respond',
      options,
      raw ? always : { ...always, code: aCode, message: aString, meta: anything },
    );
    this.data = data;
    this.raw = raw;
    this.options = options;
  }

  /** Its status, headers and cookies over those of a response. */
  head(base: LambdaResponse): LambdaResponse {
    const { status = base.statusCode, headers, cookies } = this.options;
    const all = base.headers ? lastOfEachName({ ...base.headers, ...headers }) : { ...headers };
    const head: LambdaResponse = { statusCode: status, headers: copyHeaders(all) };
    if (cookies?.length)
      head.cookies = cookies.map((each) => (typeof each === 'string' ? each : stringifySetCookie(each)));
    return head;
  }

  /** The same with its body, and no envelope. */
  bare(base: LambdaResponse): LambdaResponse {
    const { data, raw } = this;
    if (!raw) return withBody(this.head(base), toJson(data));
    const type = typeof data === 'string' ? 'text/plain; charset=utf-8' : 'application/octet-stream';
    try {
      return withBody(this.head(base), data, type);
    } catch (error) {
      // A cookie could not be written, so the body will never be sent.
      discard(data);
      throw error;
    }
  }
}

function rawOptions(): OptionTable {
  return { status: aStatus(200, 599), headers: someHeaders, cookies: aList };
}

const anything: OptionCheck = { accepts: () => true, wanted: 'anything' };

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
  <const TData, TStatus extends number = number, TMeta = undefined>(
    data: TData,
    options?: ReplyOptions & { status?: TStatus | undefined; meta?: TMeta },
  ): Reply<TData, NoInfer<TStatus>, NoInfer<TMeta>>;
  /**
   * Text, bytes or a stream of them, sent as they are: by default as `text/plain` or `application/octet-stream`.
   *
   * @example
   * respond.raw(csv, { headers: { 'Content-Type': 'text/csv' } })
   */
  raw(body: string | Uint8Array | BodyStream, options?: RawReplyOptions): Reply<never>;
  /**
   * Sends the client to another address.
   *
   * @example
   * respond.redirect(`/orders/${order.id}`, 303)
   */
  redirect(url: string | URL, status?: RedirectStatus): Reply<null, RedirectStatus>;
  /**
   * A download, which a browser saves instead of showing.
   *
   * @example
   * respond.file(pdf, { name: `${invoice.title}.pdf`, type: 'application/pdf' })
   */
  file(content: string | Uint8Array | ArrayBuffer | Blob | BodyStream, options?: FileReplyOptions): Reply<never>;
}

export const respond: Respond = /* @__PURE__ */ Object.assign(
  <TData>(data: TData, options: ReplyOptions = {}): Reply<TData> =>
    data instanceof Reply
      ? new Reply(data.data, data.raw, {
          ...mergeByKey(data.options, options),
          headers: lastOfEachName({ ...data.options.headers, ...options.headers }),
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
    redirect,
    file,
  },
);

function redirect(url: string | URL, status: RedirectStatus = 302): Reply<null> {
  if ((typeof url !== 'string' && !(url instanceof URL)) || url === '') throw mistake('respond.redirect takes a URL.');
  if (!REDIRECT_STATUSES.includes(status)) {
    throw mistake(`the status of respond.redirect must be one of: ${REDIRECT_STATUSES.join(', ')}.`);
  }
  return new Reply(null, false, { status, headers: { Location: locationOf(url) } });
}

function file(content: unknown, options: FileReplyOptions = {}): Reply<never> {
  checkOptions('respond.file', options, { name: aString, type: aString, ...rawOptions() });
  const isWhole = typeof content === 'string' || content instanceof Uint8Array;
  const found = isWhole ? { body: content, type: 'application/octet-stream' } : bytesIn(content);
  if (!found) throw mistake('respond.file takes text, bytes, a Blob or a stream.');

  const ownName = membersOf(content).name;
  const { name = typeof ownName === 'string' ? ownName : undefined, type = found.type, ...others } = options;
  const headers = withDefaultHeaders(options.headers, {
    'Content-Type': type,
    'Content-Disposition': attachment(name),
    'X-Content-Type-Options': 'nosniff',
  });
  const body = found.body instanceof Uint8Array ? asTextIfTextual(found.body, type) : found.body;
  return new Reply(body as never, true, { ...others, headers });
}
