import { createHmac, timingSafeEqual } from 'node:crypto';

/** HMAC-SHA256, in hex. */
export function sign(key: string, content: string | Uint8Array): string {
  return createHmac('sha256', key).update(content).digest('hex');
}

/** Compares in constant time, so that a signature cannot be guessed digit by digit. */
export function isSigned(key: string, content: string | Uint8Array, signature: string): boolean {
  const expected = Buffer.from(sign(key, content));
  const given = Buffer.from(signature);
  return given.length === expected.length && timingSafeEqual(given, expected);
}
