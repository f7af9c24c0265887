import { parseCookie } from 'cookie';
import type { RawEvent } from './event.ts';
import { headerOf } from './headers.ts';
import type { Pairs } from './percent.ts';

/** One by one, so that the limit on fields can end the reading. */
export function* cookiesIn(event: RawEvent): Pairs {
  const header = event.cookies?.join('; ') || (headerOf(event, 'cookie') ?? '');
  for (const [pair] of header.matchAll(/[^;]+/g)) {
    for (const [name, value = ''] of Object.entries(parseCookie(pair))) yield [name, value];
  }
}
