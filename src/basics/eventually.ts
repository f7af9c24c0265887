/** A value that is either here or on its way. A request with no async rule never waits for a promise. */
export type Eventually<T> = T | Promise<T>;

export function andThen<T, U>(value: Eventually<T>, next: (value: T) => Eventually<U>): Eventually<U> {
  return value instanceof Promise ? value.then(next) : next(value);
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === 'function';
}

/** What a user's function returned, with a thenable (a query builder's, say) made into a real promise. */
export function adopt<T>(value: T | PromiseLike<T>): Eventually<T> {
  return isThenable(value) ? Promise.resolve(value as PromiseLike<T>) : value;
}
