// The models in the option `schemas`, and those that a lazy schema stands for. Each form of one is a component.
import { cached } from '../basics/cache.ts';
import { originOf } from '../groups/origin.ts';
import { isSchema } from '../schema/form.ts';
import { isGrouped } from '../validation/index.ts';
import { type Components, freeName, refTo } from './components.ts';
import { type Context, cacheKeyOf, type ModelRefs, type Side } from './context.ts';
import { documentJson, type JsonSchema } from './document.ts';
import type { Root } from './groups.ts';

/** A model's name, and the same with its groups, such as `UserCreate`. */
interface Name {
  model: string;
  full: string;
}

/** One component of a model. Its `name` holds until all forms are known. */
interface Form {
  model: string;
  name: string;
  fullNames: Set<string>;
  sides: Set<Side>;
  /** Some operation uses it where groups with roles may join. */
  hasRoles?: boolean;
}

const SUFFIXES = { result: '', json: 'Input', text: 'Text' };

export class Models implements ModelRefs {
  readonly #names: Map<object, string>;
  readonly #models: Record<string, Root>;
  readonly #schemas: Components['schemas'];
  /** By the model's name and what the form says. */
  readonly #forms = new Map<string, Form>();
  /** By a schema, or the origin that its copies share, and the context. This also ends the walk of a recursive model. */
  readonly #known = new Map<object, Map<string, Form>>();

  constructor(models: Record<string, Root>, { schemas }: Components) {
    this.#names = new Map(Object.entries(models).map(([name, model]) => [model, name]));
    this.#models = models;
    this.#schemas = schemas;
  }

  refer(schema: Root, context: Context, describe: () => JsonSchema, title?: string): JsonSchema | undefined {
    const name = this.#nameOf(schema) ?? (title && { model: title, full: title });
    if (!name) return undefined;
    const known = cached(this.#known, (isSchema(schema) && originOf(schema)) || schema, () => new Map<string, Form>());
    const key = `${name.model} ${cacheKeyOf(context)}`;
    const form = cached(known, key, () => {
      const own: Form = { ...name, name: freeName(this.#schemas, name.full), fullNames: new Set(), sides: new Set() };
      known.set(key, own);
      // Takes the name before any schema inside can.
      this.#schemas[own.name] = {};
      this.#schemas[own.name] = describe();
      const text = documentJson(this.#schemas[own.name]).replaceAll(documentJson(refTo(own.name).$ref), '"itself"');
      const first = cached(this.#forms, `${name.model} ${text}`, () => own);
      if (first !== own) delete this.#schemas[own.name];
      return first;
    });
    form.fullNames.add(name.full);
    form.sides.add(context.side);
    if (context.groups && context.hasCaller) form.hasRoles = true;
    return refTo(form.name);
  }

  #nameOf(schema: Root): Name | undefined {
    const own = this.#names.get(schema);
    if (own) return { model: own, full: own };
    const origin = isSchema(schema) ? originOf(schema) : undefined;
    const name = origin && this.#nameOf(origin.model);
    if (!name || !(origin.partial || origin.view || isGrouped(origin.model))) return name;
    return { model: name.model, full: name.full + origin.groups.map(capitalised).join('') };
  }

  /** The models that need no group to be described, and that no operation has used as they are. */
  unused(): Root[] {
    const used = new Set([...this.#forms.values()].flatMap(({ fullNames }) => [...fullNames]));
    return Object.entries(this.#models).flatMap(([name, model]) => (used.has(name) || isGrouped(model) ? [] : model));
  }

  /**
   * Names that do not depend on the order of the handlers. A form that several groups share has the shortest of their names,
   * or the model's own if it is the only one. Of the forms that want one name, the result's gets it, and the others say their side.
   * A form that lacks the fields of some roles, where another has them, is `Public`.
   */
  finalNames(): Map<string, string> {
    const forms = [...this.#forms.values()].filter(({ model }) => Object.hasOwn(this.#models, model));
    const byModel = Map.groupBy(forms, ({ model }) => model);
    const wantedBy = ({ model, fullNames }: Form): string =>
      fullNames.size > 1 && byModel.get(model)?.length === 1
        ? model
        : [...fullNames].sort().reduce((shortest, name) => (name.length < shortest.length ? name : shortest));
    const taken = { ...this.#schemas };
    for (const { name } of forms) delete taken[name];

    const names = new Map<string, string>();
    for (const [wanted, rivals] of Map.groupBy(forms, wantedBy)) {
      const bySide = Map.groupBy(rivals, sideOf);
      for (const [side, peers] of bySide) {
        for (const { name, hasRoles } of peers) {
          const audience = !hasRoles && peers.some((peer) => peer.hasRoles) ? 'Public' : '';
          const final = freeName(taken, wanted + (bySide.size > 1 ? SUFFIXES[side] : '') + audience);
          taken[final] = {};
          names.set(name, final);
        }
      }
    }
    return names;
  }
}

function sideOf({ sides }: Form): Side {
  return sides.has('result') ? 'result' : sides.has('json') ? 'json' : 'text';
}

/** `admin-patch` and `adminPatch` are both `AdminPatch`. */
function capitalised(group: string): string {
  return group.replace(/(?:^|[\W_]+)(\w)/g, (_, first: string) => first.toUpperCase());
}
