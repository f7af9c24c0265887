// The members of a handler's input that are costly to make, and that most handlers never read.
import type { RequestInput } from '../contract/input.ts';

/** On an input, this key holds the function that makes a member. */
const MAKE = Symbol('make');

interface WithMaker {
  [MAKE]?: (name: string) => unknown;
}

/**
 * Gives the function that adds these members to an input that lacks them. They are its own getters, so a spread finds
 * them. All inputs share those getters, which makes an input twice as quick to build.
 */
export function lazyMembers<TCall>(
  makers: Record<string, (call: TCall) => unknown>,
): (input: { [K in keyof RequestInput]?: unknown } & WithMaker, call: TCall) => RequestInput {
  const members = Object.keys(makers).map((name) => ({ name, descriptor: descriptorFor(name) }));
  return (input, call) => {
    let made: Record<string, unknown> | undefined;
    const make = (name: string): unknown => {
      made ??= {};
      made[name] ??= makers[name]?.(call);
      return made[name];
    };
    input[MAKE] = make;
    for (const { name, descriptor } of members) if (!(name in input)) Object.defineProperty(input, name, descriptor);
    // The members meet their types here; the type tests hold the two together.
    return input as RequestInput;
  };
}

function descriptorFor(name: string): PropertyDescriptor & ThisType<WithMaker> {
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
