// Makes what `auth`, `deps`, `pick`, `check` and the handler are called with.
import type { RequestInput } from '../contract/input.ts';
import type { Plan } from '../contract/plan.ts';
import { rawBytesOf } from '../http/bytes.ts';
import type { RawEvent } from '../http/event.ts';
import type { Call } from './call.ts';
import { readText } from './read.ts';

type Members = Record<PropertyKey, unknown>;

/** The members that are costly to make, and that most handlers never read. */
const LAZY = ['path', 'query', 'headers', 'cookies', 'rawBody', 'signal'] as const;

/**
 * Makes each lazy member when it is first read, or when the input is spread. A spread would miss the getters of a
 * prototype, and an object with getters of its own takes eight times as long to make as this proxy.
 */
class LazyMembers implements ProxyHandler<Members> {
  readonly #plan: Plan;
  readonly #call: Call;
  /** The event as it came: `gate` goes on to put the parsed body into the call's. */
  readonly #sent: RawEvent;

  constructor(plan: Plan, call: Call) {
    this.#plan = plan;
    this.#call = call;
    this.#sent = call.event;
  }

  get(input: Members, name: PropertyKey): unknown {
    if (name in input || !isLazy(name)) return input[name];
    const member = this.#make(name);
    // `Reflect.set` does not throw where the handler has frozen its input.
    Reflect.set(input, name, member);
    return member;
  }

  has(input: Members, name: PropertyKey): boolean {
    return name in input || isLazy(name);
  }

  ownKeys(input: Members): (string | symbol)[] {
    for (const name of LAZY) this.get(input, name);
    return Reflect.ownKeys(input);
  }

  #make(name: (typeof LAZY)[number]): unknown {
    const { source, deadline } = this.#call;
    if (name === 'signal') return deadline.signal;
    if (name === 'rawBody') return rawBytesOf(source.read.body(this.#sent));
    return readText(name, this.#plan, source, this.#sent);
  }
}

function isLazy(name: PropertyKey): name is (typeof LAZY)[number] {
  return LAZY.some((lazy) => lazy === name);
}

/** The invocation, with what is `known` so far. A part that is not among that is unchecked. */
export function makeInput(plan: Plan, call: Call, known?: Members): RequestInput {
  const { event, context, locale } = call;
  const members: Members = { event, context, requestId: context.awsRequestId, locale: locale.tag };
  for (const name in known) members[name] = known[name];
  // The proxy has the other members. Lambda gives a whole event and context, and only a test gives less.
  return new Proxy<Members>(members, new LazyMembers(plan, call)) as unknown as RequestInput;
}
