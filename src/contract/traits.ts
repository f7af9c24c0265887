// What `lambda-gate/serverless` must know of a function, and cannot read from a plan.
import type { Plan } from './plan.ts';

export interface Traits {
  /** Of a router: the plans of its handlers, and the segments of each base path. */
  router?: { plans: Plan[]; bases: string[][] };
  /** Of an `sqs` handler. */
  reportsBatchItemFailures?: boolean;
  /** Of an `auth` function: it finds a caller only if the gateway has an authorizer. */
  readsAuthorizer?: boolean;
}

/** Registered, since the function may come from another copy of the library. */
const TRAITS = Symbol.for('lambda-gate.traits');

export function withTraits<T>(made: T, traits: Traits): T {
  return Object.defineProperty(made, TRAITS, { value: traits });
}

export function traitsOf(made: unknown): Traits | undefined {
  return Object(made)[TRAITS];
}
