import { type MultipartPart, parseMultipart } from '@remix-run/multipart-parser';
import { parse } from 'content-type';
import type { BodyReader } from '../http/body.ts';
import { type Content, textOf } from '../http/bytes.ts';
import { collect } from '../http/fields.ts';
import { decode } from '../http/percent.ts';
import { malformed } from '../problems/builtin.ts';
import { Problem } from '../problems/problem.ts';
import { fileOf } from './file.ts';

/**
 * Lets a function take `multipart/form-data`. Text fields are converted by their schemas, and files arrive as `File`s.
 *
 * @example
 * api({ consumes: [multipart()], body: v.object({ avatar: v.pipe(v.file(), upload({ types: ['image/png'] })) }) }, …)
 */
export function multipart(): BodyReader {
  return {
    mediaType: 'multipart/form-data',
    gives: 'text',
    read(content, contentType, { limits }) {
      const { boundary } = parse(contentType).parameters;
      try {
        if (boundary) return collect(fieldsIn(content, boundary), limits, true);
      } catch (error) {
        // The parser's own messages may quote the body.
        if (error instanceof Problem) throw error;
      }
      throw malformed(isSpoilt(content) ? 'spoilt' : 'multipart');
    },
  };
}

/** A REST API reads a body as UTF-8 unless its type is in `binaryMediaTypes`, and replaces each byte that is not. */
function isSpoilt(content: Content): boolean {
  return typeof content === 'string' && content.includes('\ufffd');
}

function* fieldsIn(content: Content, boundary: string): Iterable<[string, string | File]> {
  const body = typeof content === 'string' ? Buffer.from(content) : content;
  const spoilt = isSpoilt(content);
  // The body has passed `limits.bodyBytes`, and `collect` counts the parts.
  const unlimited = { maxFileSize: Infinity, maxTotalSize: Infinity, maxParts: Infinity };
  for (const part of parseMultipart(body, { boundary, ...unlimited })) {
    // The part's own getters for these write what they cannot read to the console.
    const { name, filename, 'filename*': extended } = parse(part.headers['content-disposition'] ?? '').parameters;
    if (name === undefined) throw malformed('multipart');
    const utf8Name = /^utf-8'[^']*'(.*)/i.exec(extended ?? '')?.[1];
    const bytes = Buffer.from(part.bytes.buffer);
    const isFile = (filename ?? extended) !== undefined || part.headers['content-type'] === 'application/octet-stream';
    if (!isFile) yield [name, textOf(spoilt ? bytes.toString() : bytes, part.headers['content-type'])];
    else if (spoilt && bytes.includes('\ufffd')) throw malformed('spoilt');
    else yield [name, fileIn(part, bytes, utf8Name ? decode(utf8Name) : filename)];
  }
}

function fileIn({ headers }: MultipartPart, bytes: Buffer, name = ''): File | '' {
  // A browser sends this for an input where no file was chosen.
  if (name === '' && bytes.length === 0) return '';
  // A backslash is read as an escape, which would hide a Windows path.
  const hasBackslash = /filename="[^"]*\\(?!")/i.test(headers['content-disposition'] ?? '');
  if (hasBackslash || /[/\\\p{Cc}]|^\.\.?$/u.test(name)) throw malformed('file-name');
  return fileOf(bytes, name, parse(headers['content-type'] ?? 'application/octet-stream').type);
}
