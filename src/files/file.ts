// A `File` gives its bytes only through a promise. Remembering them lets `upload` sit in a pipe that is not async.
import { sharedAcrossCopies } from '../basics/copies.ts';
import type { Eventually } from '../basics/eventually.ts';

const contents = /* @__PURE__ */ sharedAcrossCopies('files', () => new WeakMap<Blob, Uint8Array>());

export function fileOf(bytes: Uint8Array, name: string, type: string): File {
  const file = new File([bytes as Uint8Array<ArrayBuffer>], name, { type });
  contents.set(file, bytes);
  return file;
}

export function bytesOf(file: Blob): Eventually<Uint8Array> {
  return contents.get(file) ?? file.bytes();
}
