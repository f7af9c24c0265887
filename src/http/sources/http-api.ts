// An HTTP API, in either payload format. Its path starts with the stage, unless that is `$default`.
import type { RawEvent } from '../event.ts';
import { encodePath } from '../percent.ts';
import { isPayload1, readPayload1, writePayload1 } from './payload-1.ts';
import { isPayload2, readPayload2, writePayload2 } from './payload-2.ts';
import { LAMBDA_MAX_BYTES, type Source } from './source.ts';

/** Its `path` is still encoded, though its parameters are not. */
export const httpApiPayload1: Source = {
  matches: (event) => event.version === '1.0' && isPayload1(event),
  read: {
    ...readPayload1,
    path: (event) => withoutStage(readPayload1.path(event), event),
    // Behind a custom domain the path starts with the key of its mapping instead, which may be the stage's name.
    pathWithMapping: (event) => (isCustomDomain(event) ? readPayload1.path(event) : undefined),
  },
  decodesParameters: true,
  write: writePayload1,
  maxBytes: LAMBDA_MAX_BYTES,
};

export const httpApi: Source = {
  matches: isPayload2,
  read: {
    ...readPayload2,
    path(event) {
      const decoded = withoutStage(readPayload2.path(event), event);
      return decoded && encodePath(decoded);
    },
  },
  decodesParameters: true,
  write: writePayload2,
  maxBytes: LAMBDA_MAX_BYTES,
};

function withoutStage(path: string | undefined, { requestContext }: RawEvent): string | undefined {
  const stage = `/${requestContext?.stage}`;
  return path === stage || path?.startsWith(`${stage}/`) ? path.slice(stage.length) || '/' : path;
}

function isCustomDomain({ requestContext }: RawEvent): boolean {
  return !requestContext?.domainName?.includes('.execute-api.');
}
