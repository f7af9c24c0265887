// What `auth`, `check` and the handler are called with.
import type { ALBEvent, APIGatewayProxyEvent, APIGatewayProxyEventV2, Context } from 'aws-lambda';
import { rawBodyOf } from '../http/bytes.ts';
import type { RawEvent, Source } from '../http/event.ts';
import type { Exchange } from './exchange.ts';
import type { TextPart, TextReaders } from './parts.ts';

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

/** The costly members are getters, and so are the parts that have no schema. */
class Input {
  readonly #exchange: Exchange;
  readonly #readers: TextReaders;
  /** The event as it came: `gate` goes on to put the parsed body into the chain's. */
  readonly #sent: RawEvent;
  #made: Partial<Record<TextPart | 'rawBody', unknown>> | undefined;
  event: RawEvent;
  context: Context;
  requestId: string | undefined;
  locale: string;

  constructor(exchange: Exchange, readers: TextReaders) {
    this.#exchange = exchange;
    this.#readers = readers;
    this.#sent = exchange.event;
    this.event = this.#sent;
    this.context = exchange.request.context;
    this.requestId = exchange.requestId;
    this.locale = exchange.locale.tag;
  }

  #once(name: TextPart | 'rawBody'): unknown {
    this.#made ??= {};
    this.#made[name] ??=
      name === 'rawBody' ? rawBodyOf(this.#sent) : this.#readers[name](this.#sent, this.#exchange.source as Source);
    return this.#made[name];
  }

  get signal(): AbortSignal {
    return this.#exchange.signal;
  }
  get rawBody(): unknown {
    return this.#once('rawBody');
  }
  get path(): unknown {
    return this.#once('path');
  }
  get query(): unknown {
    return this.#once('query');
  }
  get headers(): unknown {
    return this.#once('headers');
  }
  get cookies(): unknown {
    return this.#once('cookies');
  }
}

/** Makes a contract's inputs. Its checked parts are plain members, to be assigned after validation. */
export function inputMaker(readers: TextReaders, checked: readonly string[]): (exchange: Exchange) => RequestInput {
  class OwnInput extends Input {}
  for (const part of checked) Object.defineProperty(OwnInput.prototype, part, { writable: true });
  return (exchange) => new OwnInput(exchange, readers) as unknown as RequestInput;
}
