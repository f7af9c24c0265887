import { validateAsync } from 'lambda-gate';
import { upload } from 'lambda-gate/files';
import * as v from 'valibot';
import { expect, test } from 'vitest';

const uint32 = (number) => Buffer.from(number.toString(16).padStart(8, '0'), 'hex').toString('latin1');
const box = (name, content = '') => uint32(8 + content.length) + name + content;
const longBox = (name, content) => `${uint32(1)}${name}${uint32(0)}${uint32(16 + content.length)}${content}`;
const ftyp = (brand) => box('ftyp', `${brand}\0\0\0\0`);
const track = (handler) => box('trak', box('tkhd') + box('mdia', box('hdlr', '\0'.repeat(8) + handler)));
const moov = (...handlers) => box('moov', handlers.map(track).join(''));
const ebml = (docType, ...codecs) => `\x1a\x45\xdf\xa3${docType}${codecs.map((codec) => `\x86\x85${codec}`)}`;

async function typeOf(content, ...types) {
  const file = new File([Buffer.from(content, 'latin1')], 'a');
  return (await validateAsync(v.pipe(v.file(), upload({ types })), file)).output?.type;
}

test.each([
  ["an iPhone's recording", ftyp('M4A '), 'audio/mp4'],
  ['an audio book', ftyp('M4B '), 'audio/mp4'],
  ["an Android phone's recording", ftyp('mp42') + box('mdat', 'vide') + moov('soun'), 'audio/mp4'],
  ['a recording with long boxes', ftyp('3gp4') + longBox('mdat', '') + longBox('moov', track('soun')), 'audio/mp4'],
  ['a recording whose last box is open', `${ftyp('isom')}${uint32(0)}moov${track('soun')}`, 'audio/mp4'],
  ['a film', ftyp('mp42') + moov('soun', 'vide'), 'video/mp4'],
  ['an MP4 with no tracks', ftyp('isom') + box('mdat', track('soun')), 'video/mp4'],
  ['an MP4 that is cut off in a box', `${ftyp('isom')}${uint32(1)}mdat`, 'video/mp4'],
  [
    'an MP4 whose tracks are behind too many boxes',
    ftyp('isom') + box('free').repeat(1000) + moov('soun'),
    'video/mp4',
  ],
  ['a QuickTime film', ftyp('qt  '), 'video/quicktime'],
  ['a HEIF picture of ten bits', ftyp('heix'), 'image/heif'],
  ['an animated AVIF', ftyp('avis'), 'image/avif'],
  ["a camera's raw picture", ftyp('crx '), 'image/x-canon-cr3'],
  ["a browser's recording", ebml('webm', 'A_OPUS'), 'audio/webm'],
  ["a browser's film", ebml('webm', 'A_OPUS', 'V_VP8'), 'video/webm'],
  ['a Matroska film', ebml('matroska', 'V_AV1'), 'video/x-matroska'],
  ['a voice message', 'OggS\0OpusHead', 'audio/ogg'],
  ['an Ogg film', 'OggS\0\x80theora\x01vorbis', 'video/ogg'],
])('%s is of one kind only', async (_, content, type) => {
  const found = await Promise.all(['audio/*', 'video/*', 'image/*'].map((wanted) => typeOf(content, wanted)));
  expect(found.filter(Boolean)).toEqual([type]);
});

test.each([
  [ftyp('M4A '), 'audio/x-m4a'],
  [ftyp('M4A '), 'audio/m4a'],
  [ftyp('heic'), 'image/heic'],
  [ebml('webm', 'V_VP9'), 'video/x-matroska'],
  [ebml('webm'), 'video/webm'],
  [ebml('webm'), 'audio/webm'],
  ['OggS\0OpusHead', 'application/ogg'],
  ['OggS\0', 'application/ogg'],
])('%j may also be asked for as %s', async (content, type) => {
  expect(await typeOf(content, type)).toBe(type);
});
