// The models in the option `schemas`. Each form in which an operation uses one is a component.
import { originOf } from '../groups/origin.ts';
import { isGrouped } from '../schema/questions.ts';
import { readWholeSchema } from '../schema/read.ts';
import type { Schema } from '../schema/types.ts';
import { type Components, freeName, refTo } from './components.ts';
import type { JsonSchema } from './document.ts';

/** A request's JSON or text, which a schema takes in, or a result, which it gives out. */
export type Side = 'json' | 'text' | 'result';

/** One component of a model. */
interface Form {
  /** The model's name with its groups, such as `UserCreate`. */
  wanted: string;
  name: string;
  sides: Set<Side>;
}

const SUFFIXES = { result: '', json: 'Input', text: 'Text' };

export class Models {
  readonly #names: Map<Schema, string>;
  readonly #shelf: Components['schemas'];
  readonly #forms: Form[] = [];
  /** By a schema, or by the origin that its copies share. It also ends the walk of a recursive model. */
  readonly #known: Record<Side, Map<object, Form>> = { json: new Map(), text: new Map(), result: new Map() };

  constructor(models: Record<string, object>, { schemas }: Components) {
    this.#names = new Map(Object.entries(models).map(([name, model]) => [readWholeSchema(model), name]));
    this.#shelf = schemas;
  }

  /** `undefined` unless the schema is a named model, or what a group has made of one. */
  nameOf(schema: Schema): string | undefined {
    const origin = originOf(schema);
    const own = this.#names.get(schema);
    if (own !== undefined || !origin) return own;
    const name = this.nameOf(origin.model);
    const differs = origin.partial || isGrouped(origin.model);
    return name && differs ? name + origin.groups.map(capitalised).join('') : name;
  }

  /** A reference to the schema's component, which `describe` fills the first time. */
  refer(schema: Schema, side: Side, describe: () => JsonSchema): JsonSchema | undefined {
    const wanted = this.nameOf(schema);
    if (wanted === undefined) return undefined;
    const identity = originOf(schema) ?? schema;
    const known = this.#known[side];
    let form = known.get(identity);
    if (!form) {
      form = { wanted, name: freeName(this.#shelf, wanted), sides: new Set() };
      known.set(identity, form);
      // Takes the name before any schema inside can.
      this.#shelf[form.name] = {};
      this.#shelf[form.name] = describe();
      form = this.#filed(form);
      known.set(identity, form);
    }
    form.sides.add(side);
    return refTo(form.name);
  }

  /** The form, or an earlier one that says the same. */
  #filed(form: Form): Form {
    const textOf = ({ name }: Form): string =>
      JSON.stringify(this.#shelf[name]).replaceAll(JSON.stringify(refTo(name).$ref), '"itself"');
    const twin = this.#forms.find((other) => other.wanted === form.wanted && textOf(other) === textOf(form));
    if (twin) delete this.#shelf[form.name];
    else this.#forms.push(form);
    return twin ?? form;
  }

  /** The models that no operation has used, and that need no group to be described. */
  unused(): Schema[] {
    const isUsed = (name: string): boolean => this.#forms.some(({ wanted }) => wanted === name);
    const unused = [...this.#names].filter(([model, name]) => !isUsed(name) && !isGrouped(model));
    return unused.map(([model]) => model);
  }

  /**
   * Where one model has several forms, the result's keeps the name, and the others say their side. Their numbers would
   * change with the order of the handlers.
   */
  finalNames(): Map<string, string> {
    const rivals = [...Map.groupBy(this.#forms, ({ wanted }) => wanted).values()]
      .filter((forms) => forms.length > 1)
      .flat();
    const taken: Record<string, unknown> = { ...this.#shelf };
    for (const { name } of rivals) delete taken[name];
    return new Map(
      rivals.map(({ wanted, name, sides }) => {
        const side = sides.has('result') ? 'result' : sides.has('json') ? 'json' : 'text';
        const final = freeName(taken, wanted + SUFFIXES[side]);
        taken[final] = true;
        return [name, final];
      }),
    );
  }
}

/** `admin-patch` and `adminPatch` are both `AdminPatch`. */
function capitalised(group: string): string {
  return group.replace(/(?:^|[\W_]+)(\w)/g, (_, first: string) => first.toUpperCase());
}
