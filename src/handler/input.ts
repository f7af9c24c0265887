// The members of a handler's input that are costly to make, and that most handlers never read. They are getters of the
// input's own, so a spread finds them.
import type { RequestInput } from '../contract/input.ts';

export type LazyName = 'query' | 'headers' | 'cookies' | 'rawBody' | 'signal';

/** On an input, this key holds the function that makes a member. */
const MAKE = Symbol('make');

type Members = { [K in keyof RequestInput]?: unknown } & { [MAKE]?: (name: LazyName) => unknown };

/** All inputs share one descriptor for a member, which makes them twice as quick to build. */
export function lazyMember(name: LazyName): PropertyDescriptor & ThisType<Members> {
  return {
    get() {
      return this[MAKE]?.(name);
    },
    set(value: unknown) {
      Object.defineProperty(this, name, { value, writable: true });
    },
    enumerable: true,
    configurable: true,
  };
}

/** The members as an input, whose lazy ones the call makes when they are first read. */
export function asInput(members: Members, call: { make(name: LazyName): unknown }): RequestInput {
  let made: Members | undefined;
  // A function that is written straight into a property starts among V8's old objects, and would keep the request alive.
  const make = (name: LazyName): unknown => {
    made ??= {};
    made[name] ??= call.make(name);
    return made[name];
  };
  members[MAKE] = make;
  // The members meet their types here; the type tests hold the two together.
  return members as RequestInput;
}
