// Server-sent events: each item of an iterable → `response` → one event of JSON.

import { mistake } from '../basics/mistake.ts';
import { membersOf } from '../basics/values.ts';
import { checkedData, jsonOf } from '../handler/data.ts';
import { type ContractBody, OPEN_STREAM } from '../handler/streamed-body.ts';
import { type RawReplyOptions, Reply } from '../http/reply.ts';
import { withDefaultHeaders } from '../http/response.ts';
import { isStream, type Producer, producerOf } from '../http/streams.ts';

/** What `sse` gives. */
export interface EventStream<TEvent = unknown> extends Reply<TEvent> {
  /** Tells the client's types that the data arrives event by event. */
  readonly isEventStream: true;
}

export interface EventStreamOptions<TEvent> extends RawReplyOptions {
  /**
   * Each event's id. A client that reconnects sends the last one that it got in the header `Last-Event-ID`.
   * @example (change) => change.sequence
   */
  id?: ((item: TEvent) => string | number | bigint | undefined) | undefined;
  /**
   * The events' name, or each one's. `EventSource` calls the listeners of that name.
   * @default 'message'
   */
  name?: string | ((item: TEvent) => string | undefined) | undefined;
}

/** An edge-optimized REST API cuts a stream that has been idle for 30 s. */
const KEEP_ALIVE_MS = 15_000;
const COMMENT: IteratorResult<string> = { value: ': keep-alive\n\n' };

const HEADERS = { 'Content-Type': 'text/event-stream', 'Cache-Control': 'no-cache' };

/**
 * Sends each item as a server-sent event, checked and stripped by the contract's schema for the status. While it
 * waits for the next, it sends a comment every 15 s.
 *
 * @example
 * streaming(api({ body: Question, response: Word }, ({ body, signal }) => sse(answer(body, signal))))
 */
export function sse<TEvent>(
  items: AsyncIterable<TEvent> | (Iterable<TEvent> & object),
  { id, name, ...options }: EventStreamOptions<NoInfer<Awaited<TEvent>>> = {},
): EventStream<TEvent> {
  if (!isStream(items) && (typeof items !== 'object' || !(Symbol.iterator in membersOf(items)))) {
    throw mistake('sse takes an iterable, such as an array or the result of calling an async generator.');
  }
  const body: ContractBody = {
    [OPEN_STREAM](call, status) {
      // Middlewares further out will put their own plans into the call, while the events are still being read.
      const { plan } = call;
      return new Events(producerOf(items), async (given) => {
        // The producer gives what `items` holds.
        const item = await (given as TEvent);
        const data = jsonOf(await checkedData(Object.assign(call, { plan }), status, item));
        return idLine(id?.(item)) + nameLine(typeof name === 'function' ? name(item) : name) + dataLines(data);
      });
    },
  };
  const headers = withDefaultHeaders(options.headers, HEADERS);
  // To the types its data is one event, which is what `response` describes.
  return Object.assign(new Reply(body as TEvent, true, { ...options, headers }), { isEventStream: true as const });
}

/** Not a generator, whose `return` would wait for a producer that is stuck. */
class Events implements AsyncIterableIterator<string> {
  readonly #items: Producer;
  readonly #write: (item: unknown) => Promise<string>;
  /** The event that is still awaited, while comments go out. */
  #pending: Promise<IteratorResult<string>> | undefined;
  #timer: NodeJS.Timeout | undefined;

  constructor(items: Producer, write: (item: unknown) => Promise<string>) {
    this.#items = items;
    this.#write = write;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  async next(): Promise<IteratorResult<string>> {
    this.#pending ??= this.#nextEvent();
    const idle = new Promise<IteratorResult<string>>((resolve) => {
      this.#timer = setTimeout(resolve, KEEP_ALIVE_MS, COMMENT);
    });
    const step = await Promise.race([this.#pending, idle]).finally(() => clearTimeout(this.#timer));
    if (step !== COMMENT) this.#pending = undefined;
    return step;
  }

  async #nextEvent(): Promise<IteratorResult<string>> {
    const { done, value } = await this.#items.next();
    return done ? { done, value: undefined } : { value: await this.#write(value) };
  }

  async return(): Promise<IteratorResult<string>> {
    clearTimeout(this.#timer);
    this.#items.stop();
    return { done: true, value: undefined };
  }

  /** The last event of a stream that has failed. */
  problemEvent(status: number, problem: string): string {
    // An envelope has no status. `EventSource` ignores a field that it does not know.
    return `event: problem\nstatus: ${status}\n${dataLines(problem)}`;
  }
}

/** A stream that can say itself that it has failed, so that it need not be broken off. */
export function hasProblemEvent(stream: object): stream is Pick<Events, 'problemEvent'> {
  return 'problemEvent' in stream;
}

/** JSON is one line, but an `errorFormat` function may write several. A blank line ends the event. */
function dataLines(text: string): string {
  return `data: ${text.replace(/\r\n?|\n/g, '\ndata: ')}\n\n`;
}

function idLine(id: unknown): string {
  return id === undefined ? '' : fieldLine('id', id);
}

function nameLine(name: unknown): string {
  if (name === 'problem') throw mistake("the name 'problem' marks a stream's failure. Give the event another name.");
  return name === undefined ? '' : fieldLine('event', name);
}

/** A line break would start a field of the sender's choice, and a client ignores an id with a zero in it. */
function fieldLine(field: string, value: unknown): string {
  if (!/^(string|number|bigint)$/.test(typeof value) || /[\0\r\n]/.test(String(value))) {
    throw mistake(
      "an event's id and name must each be a number or one line of text. Use encodeURIComponent on other text.",
    );
  }
  return `${field}: ${value}\n`;
}
