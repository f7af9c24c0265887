// An HTTP API, in either payload format. Its path starts with the stage, unless that is `$default`.
import type { RawEvent } from '../event.ts';
import { encodePath } from '../percent.ts';
import { isPayload1, readPayload1, writePayload1 } from './payload-1.ts';
import { isPayload2, readPayload2, writePayload2 } from './payload-2.ts';
import { LAMBDA_MAX_BYTES, type Source } from './source.ts';

export const httpApiPayload1: Source = {
  matches: (event) => event.version === '1.0' && isPayload1(event),
  read: { ...readPayload1, path: (event) => ownPath(readPayload1.path(event), event) },
  decodesParameters: true,
  write: writePayload1,
  maxBytes: LAMBDA_MAX_BYTES,
};

export const httpApi: Source = {
  matches: isPayload2,
  read: { ...readPayload2, path: (event) => ownPath(readPayload2.path(event), event) },
  decodesParameters: true,
  write: writePayload2,
  maxBytes: LAMBDA_MAX_BYTES,
};

function ownPath(decoded: string | undefined, event: RawEvent): string | undefined {
  return decoded === undefined ? undefined : encodePath(withoutStage(decoded, event));
}

function withoutStage(path: string, { requestContext }: RawEvent): string {
  const stage = `/${requestContext?.stage}`;
  return path === stage || path.startsWith(`${stage}/`) ? path.slice(stage.length) || '/' : path;
}
