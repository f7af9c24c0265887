// MP4, Matroska and Ogg are containers: one signature stands for sound, for video and, in MP4's case, for pictures.

/** How far into a Matroska or Ogg file its codecs are looked for. Their headers come first. */
const HEADER_BYTES = 16_384;

/** An honest MP4 has a few dozen boxes on the way to its tracks. */
const MAX_BOXES = 1000;

/** A box starts with its size and its name, in four bytes each. */
const BOX_HEADER_BYTES = 8;

const TYPES_BY_BRAND = new Map([
  ...['M4A ', 'M4B ', 'M4P ', 'F4A ', 'F4B '].map((brand) => [brand, 'audio/mp4'] as const),
  ...['heic', 'heix', 'heim', 'heis', 'hevc', 'hevx', 'mif1', 'msf1'].map((brand) => [brand, 'image/heif'] as const),
  ...['avif', 'avis'].map((brand) => [brand, 'image/avif'] as const),
  ['crx ', 'image/x-canon-cr3'],
  ['qt  ', 'video/quicktime'],
]);

/** The types of a container, by what it holds. `undefined` for any other file, or if its header does not tell. */
export function containerTypes(file: Uint8Array): string[] | undefined {
  const bytes = Buffer.from(file.buffer, file.byteOffset, file.length);
  const header = bytes.toString('latin1', 0, HEADER_BYTES);
  if (header.startsWith('ftyp', 4)) return [mp4Type(bytes)];
  if (header.startsWith('\x1a\x45\xdf\xa3')) return matroskaTypes(header);
  return header.startsWith('OggS') ? oggTypes(header) : undefined;
}

function mp4Type(bytes: Buffer): string {
  const byBrand = TYPES_BY_BRAND.get(bytes.toString('latin1', 8, 12));
  if (byBrand) return byBrand;
  // Android's recorders give their sound the same brands as video, so only the tracks can tell.
  const handlers = boxesAt(['moov', 'trak', 'mdia', 'hdlr'], bytes).map((box) => box.toString('latin1', 8, 12));
  return handlers.includes('soun') && !handlers.includes('vide') ? 'audio/mp4' : 'video/mp4';
}

/** The contents of every box at a path of names. */
function boxesAt(path: string[], file: Buffer): Buffer[] {
  let boxesLeft = MAX_BOXES;

  function* named(name: string, parent: Buffer): Iterable<Buffer> {
    for (let at = 0; at + BOX_HEADER_BYTES <= parent.length && boxesLeft-- > 0; ) {
      // The size 0 means "to the end", and 1 that the real size follows in eight bytes, of which the first four are 0 here.
      const declared = parent.readUInt32BE(at) || parent.length - at;
      const isLong = declared === 1 && at + 2 * BOX_HEADER_BYTES <= parent.length;
      const size = isLong ? parent.readUInt32BE(at + 12) : declared;
      const contentAt = at + BOX_HEADER_BYTES * (isLong ? 2 : 1);
      if (parent.toString('latin1', at + 4, at + 8) === name) yield parent.subarray(contentAt, at + size);
      at += size;
    }
  }

  return path.reduce((parents, name) => parents.flatMap((parent) => [...named(name, parent)]), [file]);
}

/** Each track has an element 0x86, whose size is followed by a codec's name, such as `V_VP8` or `A_OPUS`. */
function matroskaTypes(header: string): string[] | undefined {
  const kind = kindOf(header, /\x86[\x83-\x9f]V_[A-Z]/, /\x86[\x83-\x9f]A_[A-Z]/);
  if (!kind) return undefined;
  // WebM is a subset of Matroska.
  return [...(header.includes('webm') ? [`${kind}/webm`] : []), `${kind}/x-matroska`];
}

function oggTypes(header: string): string[] | undefined {
  const kind = kindOf(header, /\x80theora/, /OpusHead|vorbis|FLAC|Speex/);
  return kind && [`${kind}/ogg`, 'application/ogg'];
}

function kindOf(header: string, videoCodec: RegExp, audioCodec: RegExp): 'video' | 'audio' | undefined {
  if (videoCodec.test(header)) return 'video';
  return audioCodec.test(header) ? 'audio' : undefined;
}
