// Finds the handlers among a module's exports.
import { isPlainObject, membersOf } from '../basics/values.ts';
import { declarationOf } from '../contract/declaration.ts';

/** The exports of a CommonJS module may be only under `default`. */
export function exportAt(exported: object, members: string[]): unknown {
  const within = (root: unknown): unknown => members.reduce((value, name) => membersOf(value)[name], root);
  return within(exported) ?? within(membersOf(exported).default);
}

/** What declares a function's contracts: the function itself, or the hook of each `gate` in a Middy chain. */
export function declarersOf(value: unknown): object[] {
  const candidates = declarationOf(value) ? [value] : beforeHooksOf(value);
  return candidates.filter((each): each is object => (declarationOf(each)?.kind ?? 'auth') !== 'auth');
}

/**
 * Middy keeps its hooks in a closure, and running the chain would run the user's middlewares. But `before` pushes to
 * that list in every version and in any bundle, so the list shows itself to a `push` that is replaced for one call.
 */
function beforeHooksOf(chain: unknown): unknown[] {
  const { before, use } = membersOf(chain);
  if (typeof chain !== 'function' || typeof before !== 'function' || typeof use !== 'function') return [];
  const { push } = Array.prototype;
  const probe = (): void => {};
  let hooks: unknown[] = [];
  Array.prototype.push = function (this: unknown[], ...items: unknown[]): number {
    if (items[0] !== probe) return push.apply(this, items);
    hooks = this;
    return this.length;
  };
  try {
    before.call(chain, probe);
  } finally {
    Array.prototype.push = push;
  }
  return hooks;
}

/**
 * Each handler, router and `gate` in the exports and in their lists and records, once, by the way that leads to it.
 * Whatever else the module exports is passed over.
 */
export function handlersIn(exported: object): Record<string, object> {
  const found = new Map<unknown, [string, object]>();
  // Breadth first, so that an export's own name wins over its place in a list. A map's loop meets what it adds.
  const names = new Map<unknown, string>([[exported, '']]);
  for (const [value, name] of names) {
    const declarers = declarersOf(value);
    for (const [index, declarer] of declarers.entries()) {
      const declaration = declarationOf(declarer);
      if (!found.has(declaration)) found.set(declaration, [index > 0 ? `${name}.${index}` : name, declarer]);
    }
    if (declarers.length > 0 || !(value === exported || Array.isArray(value) || isPlainObject(value))) continue;
    // A CommonJS module has the same names as its ES twin.
    const isCommonJs =
      value === exported && Object.keys(exported).every((key) => /^(default|module\.exports)$/.test(key));
    for (const [key, member] of Object.entries(membersOf(value))) {
      const isWrapper = isCommonJs && isPlainObject(member);
      if (!names.has(member)) names.set(member, isWrapper ? '' : [name, key].filter(Boolean).join('.'));
    }
  }
  return Object.fromEntries(found.values());
}
