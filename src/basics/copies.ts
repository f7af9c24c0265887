// One process may load the library twice: as ES modules through `import`, and as CommonJS through `require`.

/** Makes `instanceof` this class true for the instances of the other copy's class too. Subclasses are not affected. */
export function recogniseAcrossCopies(type: { prototype: object }, name: string): void {
  const mark = Symbol.for(`lambda-gate.${name}`);
  Object.defineProperty(type.prototype, mark, { value: true });
  Object.defineProperty(type, Symbol.hasInstance, {
    value(this: unknown, value: { [mark]?: unknown } | null | undefined): boolean {
      return this === type ? value?.[mark] === true : Function.prototype[Symbol.hasInstance].call(this, value);
    },
  });
}

/** The one value of this name that all copies use. The first copy to ask makes it. */
export function sharedAcrossCopies<T>(name: string, make: () => T): T {
  const key = Symbol.for(`lambda-gate.${name}`);
  if (!(key in globalThis)) Object.defineProperty(globalThis, key, { value: make() });
  return Reflect.get(globalThis, key);
}
