// What a handler needs of its triggers, as plain data that can leave the process in which the handler was loaded.

import { mistake } from '../basics/mistake.ts';
import { membersOf } from '../basics/values.ts';
import { type Declaration, declarationOf, type HttpDeclaration } from '../contract/declaration.ts';
import type { Trigger } from '../contract/settings.ts';
import type { Route } from '../http/route.ts';
import { declarersOf, exportAt } from '../load/exports.ts';
import { isForeign, type WholeSchema } from '../schema/standard.ts';
import { streamedBy } from '../stream/open.ts';
import { requiredKeysOf } from '../validation/index.ts';

export interface ContractNeeds {
  route: Route | undefined;
  /** The keys that the `path` schema requires. */
  pathKeys: string[];
  /** The media types of request bodies that must arrive as bytes. */
  uploads: string[];
  /** The media types in `produces` that must leave as bytes. */
  downloads: string[];
  /** Whether `auth` is `authorizer()`, and then whether a request without a caller is let in. */
  authorizer: 'required' | 'optional' | undefined;
}

export interface Needs {
  /** The kind of event that the handler takes. `undefined` if it may be given any. */
  takes: 'http' | Trigger | undefined;
  /** A handler has one, a router has one for each route, a Middy chain one for each gate, and a consumer none. */
  contracts: ContractNeeds[];
  /** The segments of each base path, if the function is a router. */
  routerBases: string[][] | undefined;
  streams: boolean;
  reportsBatchItemFailures: boolean;
}

/** Of the export that the names lead to. `undefined` if the library did not make that function. */
export function needsAt(module: object, members: string[]): Needs | undefined {
  const exported = exportAt(module, members);
  if (typeof exported !== 'function') throw mistake(`Its file exports no function ${members.join('.')}.`);
  const streamed = streamedBy(exported);
  const declarations = declarersOf(streamed ?? exported).flatMap((declarer) => declarationOf(declarer) ?? []);
  const [first] = declarations;
  if (!streamed && !first) return undefined;
  const router = first?.kind === 'router' ? first : undefined;
  const consumer = first?.kind === 'message' ? first : undefined;
  const contracts = router?.handlers ?? declarations.filter((each) => each.kind === 'http');
  const takesAny = declarations.some(letsAnyEventIn);
  return {
    takes: takesAny ? undefined : (consumer?.trigger ?? 'http'),
    contracts: contracts.map(contractNeeds),
    routerBases: router?.bases,
    streams: streamed !== undefined,
    reportsBatchItemFailures: consumer?.options.reportBatchItemFailures === true,
  };
}

function letsAnyEventIn(declaration: Declaration): boolean {
  if (declaration.kind === 'message' && declaration.trigger === 'direct') return true;
  const { skip, enforce } = membersOf('options' in declaration && declaration.options);
  return Boolean(skip) || enforce === false;
}

function contractNeeds({ route, options }: HttpDeclaration): ContractNeeds {
  const { produces = [], auth, anonymous } = options;
  const caller = anonymous ? 'optional' : 'required';
  const authDeclaration = declarationOf(auth);
  return {
    route,
    pathKeys: [...new Set(schemasOf(options, 'path').flatMap(requiredKeysOf))],
    uploads: uploadsOf(options).filter(isBinary),
    downloads: produces.map((type) => type.replace(/\s*;.*/, '').toLowerCase()).filter(isBinary),
    authorizer: authDeclaration?.kind === 'auth' && authDeclaration.readsAuthorizer ? caller : undefined,
  };
}

type Options = HttpDeclaration['options'];

/** The part's schema under each group that the contract may use. */
function schemasOf({ groups, group, ...parts }: Options, part: 'path' | 'body'): WholeSchema[] {
  const schema = parts[part];
  if (!schema) return [];
  if (!groups || group === undefined || isForeign(schema)) return [schema];
  const choices = typeof group === 'object' && 'oneOf' in group ? group.oneOf : [group];
  // A field for a file may be open only to a role.
  const joining = part === 'body' ? Object.keys(groups['~roles']) : [];
  const selections = choices.flatMap((choice) => [choice, ...joining.map((name) => [choice, name].flat())]);
  return selections.map((names) => groups['~resolve'](schema, names, part === 'body'));
}

function uploadsOf(options: Options): string[] {
  const items = schemasOf(options, 'body').flatMap(itemsIn);
  // With no schema, the handler reads the body itself.
  const mayHoldFiles = items.length === 0 || items.some(mayBeFile);
  const fileTypes = items.flatMap(typesInUploadRule);
  return options.consumes.flatMap((kind) => {
    if (typeof kind === 'string') return [];
    const { mediaType, also } = kind;
    if (mediaType === 'multipart/form-data') return mayHoldFiles ? mediaType : [];
    // `bytes()` reads a body of any type, so the rule says which types matter.
    return also && fileTypes.length > 0 && fileTypes.every((type) => also.test(type)) ? fileTypes : mediaType;
  });
}

/** A schema or an action, in valibot's own form. */
interface Item {
  type?: string;
  params?: { types?: readonly string[] };
}

/** The schema, with every schema and action in it. */
function itemsIn(schema: unknown): Item[] {
  if (isForeign(schema)) return [{ type: 'custom' }];
  const { entries, pipe, options, items, item, wrapped, value, rest } = membersOf(schema);
  const children = [Object.values(membersOf(entries)), pipe, options, items, item, wrapped, value, rest].flat();
  return [membersOf(schema), ...children.filter((child) => membersOf(child).kind).flatMap(itemsIn)];
}

const MAY_BE_FILE = ['file', 'blob', 'instance', 'any', 'unknown', 'custom', 'lazy', 'loose_object'];

function mayBeFile({ type = '' }: Item): boolean {
  return MAY_BE_FILE.includes(type);
}

function typesInUploadRule({ type, params }: Item): string[] {
  return type === 'upload' ? (params?.types ?? []).map((each) => each.toLowerCase()) : [];
}

function isBinary(mediaType: string): boolean {
  return !/^text\/|[/+-](json|ndjson|jsonl|json-seq|xml|yaml|javascript|graphql|urlencoded)$/.test(mediaType);
}
