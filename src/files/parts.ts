// Splits a multipart body into its parts, as RFC 7578 describes them.
import { type MultipartPart, parseMultipart } from '@remix-run/multipart-parser';
import { parse } from 'content-type';
import type { Content } from '../http/bytes.ts';
import { malformed } from '../problems/builtin.ts';
import { Problem } from '../problems/problem.ts';
import { type Disposition, dispositionOf } from './disposition.ts';
import { fileOf, isSpoilt, mediaTypeIn } from './file.ts';

export interface Part extends Disposition {
  contentType: string | undefined;
  bytes: Buffer;
  /** The source has read the body as UTF-8, and this part held bytes that were not. */
  spoilt: boolean;
}

/** The body has passed `limits.bodyBytes`, and the caller counts the parts. */
const UNLIMITED = { maxFileSize: Infinity, maxTotalSize: Infinity, maxParts: Infinity };

/** In characters. Headers cost far more to read than content, and honest ones have about a hundred. */
const HEADER_ALLOWANCE = { body: 65_536, eachPart: 1024 };

/** One by one, so that a body with too many is refused before it is all read. */
export function* partsIn(content: Content, contentType: string): Iterable<Part> {
  const { boundary } = parse(contentType).parameters;
  if (!boundary) throw malformed('multipart');
  const spoilt = isSpoilt(content);
  const body = typeof content === 'string' ? Buffer.from(content) : content;
  try {
    let headerAllowance = HEADER_ALLOWANCE.body;
    for (const part of parseMultipart(body, { boundary, ...UNLIMITED })) {
      headerAllowance += HEADER_ALLOWANCE.eachPart - Object.entries(part.headers).join().length;
      if (headerAllowance < 0) throw malformed('multipart');
      yield partOf(part, spoilt);
    }
  } catch (error) {
    // The parser's own messages may quote the body.
    throw error instanceof Problem ? error : malformed(spoilt ? 'spoilt' : 'multipart');
  }
}

export function fileIn({ filename = '', contentType, bytes, spoilt }: Part): File {
  if (spoilt) throw malformed('spoilt');
  return fileOf(bytes, filename, mediaTypeIn(contentType));
}

// The parser's own getters for the name and the type write what they cannot read to the console.
function partOf({ headers, content }: MultipartPart, bodyIsSpoilt: boolean): Part {
  // The body is parsed in one piece, so the content is one view of it, which needs no copy.
  const [only, ...more] = content;
  const sent =
    only && more.length === 0 ? Buffer.from(only.buffer, only.byteOffset, only.length) : Buffer.concat(content);
  const bytes = transferDecoded(sent, headers['content-transfer-encoding']);
  return {
    ...dispositionOf(headers['content-disposition']),
    contentType: headers['content-type'],
    bytes,
    spoilt: bodyIsSpoilt && bytes.includes('\ufffd'),
  };
}

/** Clients that are built on a mail library still encode their parts. `7bit`, `8bit` and `binary` change nothing. */
function transferDecoded(bytes: Buffer, encoding: string | undefined): Buffer {
  switch (encoding?.toLowerCase()) {
    case 'base64':
      return Buffer.from(bytes.toString('latin1'), 'base64');
    case 'quoted-printable':
      return fromQuotedPrintable(Buffer.from(bytes));
    default:
      return bytes;
  }
}

const EQUALS = 0x3d;

/** `=E9` is a byte, and `=` at the end of a line joins it to the next. This works in place. */
function fromQuotedPrintable(bytes: Buffer): Buffer {
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes.readUInt8(at);
    const next = byte === EQUALS ? String.fromCharCode(bytes[at + 1] ?? 0, bytes[at + 2] ?? 0) : undefined;
    if (next === undefined) bytes[length++] = byte;
    else if (/^[\da-f]{2}$/i.test(next)) bytes[length++] = Number.parseInt(next, 16);
    else if (next !== '\r\n') throw malformed('multipart');
    if (next) at += 2;
  }
  return bytes.subarray(0, length);
}
