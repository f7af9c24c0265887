import { type MultipartPart, parseMultipart } from '@remix-run/multipart-parser';
import { parse } from 'content-type';
import type { BodyReader } from '../http/body.ts';
import type { Content } from '../http/bytes.ts';
import { collect } from '../http/fields.ts';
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
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  const spoilt = isSpoilt(content);
  // The body has passed `limits.bodyBytes`, and `collect` counts the parts.
  const unlimited = { maxFileSize: Infinity, maxTotalSize: Infinity, maxParts: Infinity };
  for (const part of parseMultipart(bytes, { boundary, ...unlimited })) {
    const { name } = part;
    if (name === undefined) throw malformed('multipart');
    yield [name, part.isFile ? fileIn(part, spoilt) : part.text];
  }
}

function fileIn(part: MultipartPart, spoilt: boolean): File | '' {
  const { filename = '', bytes, mediaType = 'application/octet-stream' } = part;
  // A browser sends this for an input where no file was chosen.
  if (filename === '' && bytes.length === 0) return '';
  // The parser takes a backslash for an escape, which would hide a Windows path.
  const hasBackslash = /filename="[^"]*\\(?!")/i.test(part.headers['content-disposition'] ?? '');
  if (hasBackslash || /[/\\\p{Cc}]|^\.\.?$/u.test(filename)) throw malformed('file-name');
  if (spoilt && Buffer.from(bytes.buffer).includes('\ufffd')) throw malformed('spoilt');
  return fileOf(bytes, filename, mediaType);
}
