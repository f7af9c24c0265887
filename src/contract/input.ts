// What `auth`, `check` and the handler are called with.
import type { ALBEvent, APIGatewayProxyEvent, APIGatewayProxyEventV2, Context } from 'aws-lambda';

/** VPC Lattice's events and fixtures arrive here too; `@types/aws-lambda` has no type for them. */
export type HttpEvent = APIGatewayProxyEvent | APIGatewayProxyEventV2 | ALBEvent;

/** The parts of a request as text, before any schema. Header names are in lower case. */
export interface UncheckedParts {
  path: Record<string, string | undefined>;
  query: Record<string, string | string[] | undefined>;
  headers: Record<string, string | undefined>;
  cookies: Record<string, string | string[] | undefined>;
}

export interface Invocation {
  /** The body's bytes after base64, for signatures. They are made only when this is read. */
  rawBody: Buffer;
  event: HttpEvent;
  context: Context;
  /** Aborted when the function's time is nearly up. */
  signal: AbortSignal;
  /** The Lambda request id. */
  requestId: string;
  /** The tag of the language that was picked, such as `en`. */
  locale: string;
}

export interface RequestInput extends UncheckedParts, Invocation {}
