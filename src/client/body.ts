// A call's body → what is sent, with its media type.
import { fieldsOf, holdsFile, textOf, Unsendable, urlEncoded } from './fields.ts';

/** How a body of plain values is written. */
export type BodyKind = 'json' | 'form' | 'multipart' | 'text';

const MEDIA_TYPES: Record<BodyKind, string> = {
  json: 'application/json',
  form: 'application/x-www-form-urlencoded',
  multipart: 'multipart/form-data',
  text: 'text/plain',
};

type Written = [content: string | Blob, type: string];

/** No contract is at hand when the program runs, so without `kind` the value decides. */
export function writeBody(body: unknown, kind?: BodyKind): Written {
  if (body instanceof Blob) return [body, typeOf(body)];
  kind ??= holdsFile(body) ? 'multipart' : 'json';
  if (kind === 'multipart') return multipart(body as object);
  if (kind === 'form') return [urlEncoded(body as object), MEDIA_TYPES.form];
  return [kind === 'text' ? String(body) : JSON.stringify(body, jsonValue), MEDIA_TYPES[kind]];
}

/** The kind that a 415 asks for in place of JSON. In every language, its detail lists the types that the function takes. */
export function kindWanted(body: unknown, detail = ''): BodyKind | undefined {
  if (body === undefined || holdsFile(body)) return undefined;
  const fitting: BodyKind[] = typeof body === 'object' ? ['form', 'multipart'] : ['text'];
  return fitting.find((kind) => detail.includes(MEDIA_TYPES[kind]));
}

/** JSON would write `null` for an invalid date and for `NaN`, which in a PATCH removes the field. */
function jsonValue(this: Record<string, unknown>, key: string, value: unknown): unknown {
  const given = this[key];
  if (typeof value === 'number' && !Number.isFinite(value)) throw new Unsendable(key);
  return given instanceof Date || typeof given === 'bigint' ? textOf(key, given) : value;
}

function typeOf(file: Blob): string {
  return file.type || 'application/octet-stream';
}

/** `FormData` would change each line break in a text field to CRLF. */
function multipart(values: object): Written {
  const boundary = crypto.getRandomValues(new Uint32Array(4)).join('-');
  const parts = fieldsOf(values).flatMap(([name, value]) => {
    const file =
      value instanceof Blob
        ? `; filename=${quoted((value as File).name ?? 'blob')}\r\nContent-Type: ${typeOf(value)}`
        : '';
    return [`--${boundary}\r\nContent-Disposition: form-data; name=${quoted(name)}${file}\r\n\r\n`, value, '\r\n'];
  });
  return [new Blob([...parts, `--${boundary}--\r\n`]), `${MEDIA_TYPES.multipart}; boundary=${boundary}`];
}

/** As a browser writes a name. */
function quoted(name: string): string {
  return `"${name.replace(/["\r\n]/g, encodeURIComponent)}"`;
}
