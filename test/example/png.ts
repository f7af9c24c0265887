/** A PNG's signature, and then every byte value in turn, which is not valid UTF-8. */
export function png(size: number) {
  const bytes = Buffer.from(Array.from({ length: size }, (_, n) => n % 256));
  bytes.write('89504e470d0a1a0a', 'hex');
  return bytes;
}

export function formWith(bytes: Buffer<ArrayBuffer>, type = 'image/png') {
  const form = new FormData();
  form.set('avatar', new File([bytes], 'avatar.png', { type }));
  return form;
}
