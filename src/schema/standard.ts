// A schema of another library, such as zod or ArkType, known only through https://standardschema.dev.

import type { GenericSchema } from 'valibot';
import { mistake } from '../basics/mistake.ts';
import { membersOf } from '../basics/values.ts';
import { isSchema } from './form.ts';
import type { Json, Standard } from './standard-interface.ts';
import type { AnySchema } from './types.ts';

/** A schema of any library that implements Standard Schema, such as zod or ArkType. */
export interface StandardSchema {
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (value: unknown) => unknown;
    readonly types?: Sides | undefined;
  };
  /** Only valibot has this. Naming it here lets `InputOf` and `OutputOf` look it up on any schema. */
  readonly '~types'?: Sides | undefined;
}

interface Sides {
  readonly input: unknown;
  readonly output: unknown;
}

/** A schema that is not inside another: of a part, a response or a message. Only such a one may be another library's. */
export type WholeSchema = AnySchema | StandardSchema;

/** Only valibot's types show whether a schema is async. */
export type SyncSchema = GenericSchema | (StandardSchema & { '~run'?: never });

// A look-up instead of a conditional type, so that a generic valibot schema gives the very type of `v.InferOutput`.
type SideOf<TSchema extends WholeSchema, TSide extends keyof Sides> = {
  valibot: NonNullable<TSchema['~types']>[TSide];
  other: NonNullable<TSchema['~standard']['types']>[TSide];
}[LibraryOf<TSchema>];
type LibraryOf<TSchema> = TSchema extends { kind: 'schema' } ? 'valibot' : 'other';

export type InputOf<TSchema extends WholeSchema> = SideOf<TSchema, 'input'>;
export type OutputOf<TSchema extends WholeSchema> = SideOf<TSchema, 'output'>;

/** valibot's own schemas implement the standard too, and have `~run` as well. ArkType's schemas are functions. */
export function isForeign(value: unknown): value is { '~standard': Standard } {
  if (isSchema(value)) return false;
  const members = membersOf(value);
  return typeof membersOf(members['~standard']).validate === 'function' && !('~run' in members);
}

/** A pipe is a copy of its first schema, which hides whose that is. This gives that schema, or any other value itself. */
export function startOf(given: unknown): unknown {
  const { pipe } = membersOf(given);
  return Array.isArray(pipe) ? pipe[0] : given;
}

export function refuseForeign(given: unknown): void {
  const inner = startOf(given);
  if (!isForeign(inner)) return;
  throw mistake(
    `a schema of ${inner['~standard'].vendor} cannot be inside a valibot schema. Write the whole part with one library.`,
  );
}

/** Without these, a library throws at the first type that JSON lacks. */
const LIBRARY_OPTIONS: Record<string, Json | undefined> = {
  zod: {
    unrepresentable: 'any',
    override({ zodSchema, jsonSchema }: { zodSchema: { _zod: { def: { type: string } } }; jsonSchema: Json }): void {
      const { type } = zodSchema._zod.def;
      if (type === 'date') Object.assign(jsonSchema, { type: 'string', format: 'date-time' });
      if (type === 'bigint') Object.assign(jsonSchema, { type: 'string', pattern: '^[+-]?\\d+$' });
    },
  },
  arktype: { fallback: ({ base }: { base: Json }): Json => base },
};

/** `undefined` if the library offers no Standard JSON Schema, or cannot make one of this schema. */
export function jsonSchemaOf({ vendor, jsonSchema }: Standard, side: keyof Sides): Json | undefined {
  const libraryOptions = LIBRARY_OPTIONS[vendor];
  try {
    return jsonSchema?.[side]({ target: 'draft-2020-12', ...(libraryOptions && { libraryOptions }) });
  } catch {
    return undefined;
  }
}
