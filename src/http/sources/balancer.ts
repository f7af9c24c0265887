// The response that an ALB and VPC Lattice both take.
import { en } from '../../messages/en.ts';
import { joined, listsOf, oneLine } from '../header-lists.ts';
import type { LambdaResponse } from '../response.ts';

/** The catalogue has the phrases from 400 on. */
const PHRASES: Record<number, string> = {
  200: 'OK',
  201: 'Created',
  202: 'Accepted',
  204: 'No Content',
  301: 'Moved Permanently',
  302: 'Found',
  303: 'See Other',
  304: 'Not Modified',
};

/** A balancer needs each of these four. */
export function statusAndBody(response: LambdaResponse): LambdaResponse {
  const { statusCode, body, isBase64Encoded = false } = response;
  const phrase = PHRASES[statusCode] ?? (statusCode < 300 ? 'OK' : (en.messages[`title.${statusCode}`] ?? 'Status'));
  const statusDescription = oneLine(response.statusDescription ?? `${statusCode} ${phrase}`);
  return { statusCode, statusDescription, isBase64Encoded, body: body ?? '' };
}

/** With one value for each header. Cookies cannot be joined, so only the first is sent. */
export function writeSingleValues(response: LambdaResponse, onLostCookies: () => void): LambdaResponse {
  const lists = listsOf(response);
  const lost = lists['Set-Cookie']?.splice(1) ?? [];
  if (lost.length > 0) onLostCookies();
  return { ...statusAndBody(response), headers: joined(lists) };
}
