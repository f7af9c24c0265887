// A web `Response` → a call's result.
import type { ProblemDetails } from '../problems/details.ts';
import { eventsIn, type LastEvent } from './events.ts';
import { isObject, membersOf } from './fields.ts';

/** The api's own `envelope` setting fits. */
export type ClientEnvelope =
  boolean | { keys?: { code?: string; message?: string; data?: string } | undefined; omitNull?: boolean | undefined };

export interface AnyResult {
  ok: boolean;
  status: number;
  headers: Headers;
  data?: unknown;
  meta?: unknown;
  problem?: ProblemDetails;
  lastEvent?: LastEvent;
}

/** What a stream of events throws when the server has failed after the first one. */
export class StreamProblem extends Error {
  override name = 'StreamProblem';
  declare readonly problem: ProblemDetails;

  constructor(problem: ProblemDetails) {
    super(problem.title);
    this.problem = problem;
  }
}

export async function readAnswer(response: Response, envelope: ClientEnvelope): Promise<AnyResult> {
  const { ok, status, headers, body: stream } = response;
  const head = { ok, status, headers };
  const type = headers.get('Content-Type') ?? '';
  // A gateway calls a body with no type JSON.
  const isJson = /^$|[/+]json\s*(;|$)/i.test(type);

  if (ok && stream && !isJson) {
    if (/^text\/event-stream/i.test(type)) {
      const lastEvent = { id: '', name: '' };
      const data = eventsIn(stream, lastEvent, (text, { event, status }) => {
        const body = parse(text, text);
        if (event !== 'problem') return body;
        // An event has no media type, so the problem's format is told by its members.
        throw new StreamProblem(failureOf(body, Number(status) || 500, !!membersOf(body).title, envelope).problem);
      });
      return { ...head, data, lastEvent };
    }
    const file = await response.blob();
    return { ...head, data: /^text\//i.test(type) ? await textIn(file, type) : file };
  }

  const text = await response.text();
  const body = parse(text);
  if (!ok) return { ...head, ...failureOf(body, status, /problem\+json/i.test(type), envelope) };
  if (text && body === undefined) {
    return { ...head, ok: false, status: 502, problem: problemOfStatus(502, 'The answer is not JSON.') };
  }
  const opened = envelope ? open(body, envelope, true) : undefined;
  return { ...head, data: opened ? (opened.data ?? null) : body, meta: opened?.meta };
}

/** `text()` knows only UTF-8, and drops the byte order mark that a spreadsheet needs. Bytes that are no text stay bytes. */
async function textIn(file: Blob, type: string): Promise<string | Blob> {
  const charset = /charset="?([\w-]+)/i.exec(type)?.[1];
  try {
    return new TextDecoder(charset, { fatal: true, ignoreBOM: true }).decode(await file.arrayBuffer());
  } catch {
    return file;
  }
}

/** The types that a problem's members may have. RFC 9457 has a client ignore a member of any other type. */
const MEMBER_TYPES: Record<string, RegExp> = {
  type: /string/,
  title: /string/,
  status: /number/,
  detail: /string/,
  instance: /string/,
  code: /string|number/,
};

function failureOf(
  body: unknown,
  status: number,
  isProblem: boolean,
  envelope: ClientEnvelope,
): { problem: ProblemDetails; data?: unknown } {
  if (!isProblem) {
    const problem = problemInEnvelope(body, status, envelope);
    return problem ? { problem } : { data: body, problem: problemOfStatus(status, membersOf(body).message) };
  }
  const sent = Object.fromEntries(
    Object.entries(isObject(body) ? membersOf(body) : {}).filter(([key, value]) =>
      key === 'errors' ? Array.isArray(value) : MEMBER_TYPES[key]?.test?.(typeof value) !== false,
    ),
  );
  // Each of the library's own problems has these four. Any other is that of an `errorFormat` function or of `responses`.
  const isOurs = ['type', 'title', 'status', 'code'].every((key) => key in sent);
  return { problem: { ...problemOfStatus(status), ...sent }, data: isOurs ? undefined : body };
}

function parse(text: string, otherwise?: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return otherwise;
  }
}

interface Opened {
  code: number | string;
  message: string;
  data: unknown;
  meta: unknown;
}

/** `undefined` if the body has no envelope, as that of a web `Response` or of a status in `responses` has none. */
function open(body: unknown, envelope: ClientEnvelope, isSuccess: boolean): Opened | undefined {
  const { keys = {}, omitNull } = typeof envelope === 'object' ? envelope : {};
  const { code: codeKey = 'code', message: messageKey = 'message', data: dataKey = 'data' } = keys;
  const { [codeKey]: code, [messageKey]: message, [dataKey]: data, meta, ...others } = membersOf(body);
  // A code and a message alone are a common body for a failure, but not for a success.
  const mayLackData = omitNull || (isSuccess && Object.keys(others).length === 0);
  const isEnvelope = code !== undefined && typeof message === 'string' && (data !== undefined || mayLackData);
  return isEnvelope ? { code: code as Opened['code'], message, data, meta } : undefined;
}

/** What `errorFormat: 'envelope'` sends. Its data is the list of errors, or else the detail. */
function problemInEnvelope(body: unknown, status: number, envelope: ClientEnvelope): ProblemDetails | undefined {
  const opened = open(body, envelope, false);
  if (!opened) return undefined;
  const { code, message: title, data } = opened;
  const problem = { ...problemOfStatus(status, data), code, title };
  if (Array.isArray(data)) return { ...problem, errors: data };
  // With any other data, the body is the handler's own, or that of an `errorFormat` function.
  return typeof (data ?? '') === 'string' ? problem : undefined;
}

/** HTTP/2 sends no phrase. These are the statuses that a gateway or a contract's `responses` usually has. */
const TITLES: Record<number, string> = {
  304: 'Not Modified',
  400: 'Bad Request',
  401: 'Unauthorized',
  403: 'Forbidden',
  404: 'Not Found',
  409: 'Conflict',
  412: 'Precondition Failed',
  413: 'Content Too Large',
  428: 'Precondition Required',
  429: 'Too Many Requests',
  500: 'Internal Server Error',
  502: 'Bad Gateway',
  503: 'Service Unavailable',
  504: 'Gateway Timeout',
};

/** As the server makes it from a bare status. */
export function problemOfStatus(status: number, detail?: unknown): ProblemDetails {
  const title = TITLES[status] ?? `Status ${status}`;
  return { type: 'about:blank', title, status, code: status * 100, ...(typeof detail === 'string' && { detail }) };
}
