// What a handler needs of its triggers, as plain data that can leave the thread in which the handler was loaded.
import { findPlan, type Plan } from '../contract/plan.ts';
import { traitsOf } from '../contract/traits.ts';
import type { Route } from '../http/route.ts';
import { isAction } from '../schema/actions.ts';
import { childrenOf, contains } from '../schema/children.ts';
import { isLeaf, requiredKeys } from '../schema/questions.ts';
import type { Action, Schema } from '../schema/types.ts';
import { streamedBy } from '../stream/open.ts';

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
  /** A handler has one, a router has one for each route, and other functions have none. */
  contracts: ContractNeeds[];
  /** The segments of each base path, if the function is a router. */
  routerBases: string[][] | undefined;
  streams: boolean;
  reportsBatchItemFailures: boolean;
}

/** `undefined` if the library did not make this function. */
export function needsOf(exported: object): Needs | undefined {
  const streamed = streamedBy(exported);
  const handler = streamed ?? exported;
  const plan = findPlan(handler);
  const traits = traitsOf(handler);
  if (!streamed && !plan && !traits) return undefined;
  return {
    contracts: (plan ? [plan] : (traits?.router?.plans ?? [])).map(contractNeeds),
    routerBases: traits?.router?.bases,
    streams: streamed !== undefined,
    reportsBatchItemFailures: traits?.reportsBatchItemFailures ?? false,
  };
}

function contractNeeds(plan: Plan): ContractNeeds {
  const { route, parts, produces = [], auth, anonymous } = plan;
  const path = parts.texts.find(({ name }) => name === 'path');
  const caller = anonymous ? 'optional' : 'required';
  return {
    route,
    pathKeys: path ? requiredKeys(path.schema) : [],
    uploads: uploadsOf(plan).filter(isBinary),
    downloads: produces.map((type) => type.replace(/\s*;.*/, '').toLowerCase()).filter(isBinary),
    authorizer: traitsOf(auth)?.readsAuthorizer ? caller : undefined,
  };
}

function uploadsOf({ consumes, parts, groupChoice }: Plan): string[] {
  const bodies = [parts, ...(groupChoice?.partsByGroup.values() ?? [])].flatMap(({ body }) => body?.schema ?? []);
  // With no schema, the handler reads the body itself.
  const mayHoldFiles = bodies.length === 0 || bodies.some((body) => contains(body, mayBeFile, () => true));
  const fileTypes = bodies.flatMap(typesInUploadRules);
  return consumes.flatMap(({ mediaType, also }) => {
    if (mediaType === 'multipart/form-data') return mayHoldFiles ? mediaType : [];
    // `bytes()` reads a body of any type, so the rule says which types matter.
    return also && fileTypes.length > 0 && fileTypes.every((type) => also.test(type)) ? fileTypes : mediaType;
  });
}

function mayBeFile(item: Schema | Action): boolean {
  if (isAction(item)) return false;
  if (item.kind === 'object') return item.rest === 'keep';
  return item.kind === 'custom' || ['file', 'blob', 'instance', 'any', 'unknown'].some((name) => isLeaf(item, name));
}

function typesInUploadRules(item: Schema | Action): string[] {
  if (!isAction(item)) return childrenOf(item).flatMap(typesInUploadRules);
  const types = item.name === 'upload' ? item.rule?.params.types : undefined;
  return Array.isArray(types) ? types.map((type: string) => type.toLowerCase()) : [];
}

function isBinary(mediaType: string): boolean {
  return !/^text\/|[/+-](json|ndjson|jsonl|json-seq|xml|yaml|javascript|graphql|urlencoded)$/.test(mediaType);
}
