import type { BodyReader } from '../http/body.ts';
import { legacyCharset, textOf } from '../http/bytes.ts';
import { collect, type Fields } from '../http/fields.ts';
import { malformed } from '../problems/builtin.ts';
import { fileOf, mediaTypeIn, UNKNOWN_TYPE } from './file.ts';
import { type Part, partsIn } from './parts.ts';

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
      const parts = collect(named(partsIn(content, contentType)), limits, true);
      // A browser puts the form's charset into a hidden field of this name.
      const charset = [parts._charset_].flat()[0]?.bytes.toString('latin1', 0, MAX_CHARSET_LENGTH);
      const fields: Fields<string | File> = Object.create(null);
      for (const [name, sent] of Object.entries(parts)) {
        const read = (part: Part): string | File => (isFile(part) ? fileIn(part) : textIn(part, charset));
        fields[name] = Array.isArray(sent) ? sent.map(read) : read(sent);
      }
      return fields;
    },
  };
}

/** IANA allows a charset's name no more characters than this. */
const MAX_CHARSET_LENGTH = 40;

function* named(parts: Iterable<Part>): Iterable<[string, Part]> {
  for (const part of parts) yield [part.name, part];
}

function isFile({ filename, contentType }: Part): boolean {
  return filename !== undefined || (contentType !== undefined && mediaTypeIn(contentType) === UNKNOWN_TYPE);
}

function fileIn({ filename = '', contentType, bytes, spoilt }: Part): File | '' {
  if (spoilt) throw malformed('spoilt');
  // A browser sends this for an input where no file was chosen.
  if (filename === '' && bytes.length === 0) return '';
  return fileOf(bytes, filename, mediaTypeIn(contentType));
}

function textIn({ contentType = '', bytes, spoilt }: Part, formCharset: string | undefined): string {
  const type = formCharset && !/charset/i.test(contentType) ? `text/plain; charset=${formCharset}` : contentType;
  if (spoilt && legacyCharset(type)) throw malformed('spoilt');
  return textOf(bytes, type);
}
