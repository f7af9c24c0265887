// A web `Request` → the event that a source makes of it.
import { decodeValues } from '../http/percent.ts';
import { match, type Route } from '../http/route.ts';
import { LAMBDA_MAX_BYTES } from '../http/sources/source.ts';
import { asTextIfTextual } from '../http/streams.ts';
import { httpEvent } from '../testing/http-event.ts';
import type { TestRequest } from '../testing/request.ts';

/** `undefined` if the body is more than Lambda takes. */
export async function eventFor(
  request: Request,
  source: NonNullable<TestRequest['source']>,
  route: Route | undefined,
): Promise<object | undefined> {
  const { method, url, headers } = request;
  const bytes = await bodyOf(request);
  if (!bytes) return undefined;
  const { host, pathname } = new URL(url);
  const parameters = route && match(route, pathname);
  return httpEvent({
    source,
    method,
    url,
    headers: { host, ...Object.fromEntries(headers) },
    ...(parameters && { pathParameters: decodeValues(parameters) }),
    // An existing handler may parse `event.body` with no look at `isBase64Encoded`.
    body: bytes.length > 0 ? asTextIfTextual(bytes, headers.get('content-type') ?? 'text/plain') : undefined,
  });
}

/** A body that is too large is still read to its end, since a client that is cut off while it sends sees no answer. */
async function bodyOf({ body }: Request): Promise<Uint8Array | undefined> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body ?? []) {
    size += chunk.length;
    if (size <= LAMBDA_MAX_BYTES) chunks.push(chunk);
  }
  return size <= LAMBDA_MAX_BYTES ? Buffer.concat(chunks) : undefined;
}
