// Checks that name their keys, on an object where a group decides which keys exist and which must be sent.
import { isRecord } from '../basics/values.ts';
import {
  addIssue,
  type Config,
  coreOf,
  type Dataset,
  entriesOf,
  type Item,
  type Key,
  omittedKeys,
} from '../validation/valibot.ts';

type Path = readonly Key[];
type Keyed = Item & { mayLack?: string };

/** The check as it applies to the resolved object, or `undefined` if the group lacks a key that it needs. */
export function adaptKeyed(action: Keyed, object: Item, partial: boolean): Item | undefined {
  const paths = (action.paths ?? []).filter((path) => path.length > 0);
  if (paths.some((path) => isOmitted(object, path))) return undefined;
  if (paths.length !== action.paths?.length) return withFoundKeys(action, object, partial);
  // `requiredIf` judges the absence of its own key.
  const needed = paths.filter((path) => path[0] !== action.mayLack);

  return {
    ...action,
    '~run'(dataset: Dataset, config: Config) {
      const isSent = (path: Path): boolean => reaches(dataset.value, path);
      if (!paths.some(isSent)) return dataset;
      const lacking = partial ? needed.filter((path) => !isSent(path)) : [];
      if (lacking.length === 0) return action['~run'](dataset, config);
      for (const path of lacking) {
        const details = { input: undefined, expected: `"${path.at(-1)}"`, path: path.map((key) => ({ key })) };
        addIssue({ ...object, type: 'object', message: undefined }, 'key', dataset, config, details);
      }
      return dataset;
    },
  };
}

const LACKING = {};

/** The function of a `requiredIf` names its keys by reading them. It is skipped at one that its type promises in vain. */
function withFoundKeys(action: Keyed, object: Item, partial: boolean): Item {
  const watched = (value: unknown, path: Path): unknown => {
    if (!isRecord(value) || value.constructor !== Object) return value;
    return new Proxy(value, {
      get(target, key) {
        const found = Reflect.get(target, key);
        if (typeof key !== 'string' || (path.length === 0 && key === action.mayLack)) return found;
        if (found === undefined && (partial || isOmitted(object, [...path, key]))) throw LACKING;
        return watched(found, [...path, key]);
      },
    });
  };
  return {
    ...action,
    '~run'(dataset: Dataset, config: Config) {
      try {
        return { ...action['~run']({ ...dataset, value: watched(dataset.value, []) }, config), value: dataset.value };
      } catch (thrown) {
        if (thrown === LACKING) return dataset;
        throw thrown;
      }
    },
  };
}

/** The schema at one key of an object, or at `$` for the items of an array. */
export function childAt(schema: Item, key: Key): Item | undefined {
  return entriesOf(schema)[key] ?? coreOf(schema).item;
}

function isOmitted(schema: Item | undefined, [key, ...rest]: Path): boolean {
  if (!schema || key === undefined) return false;
  return omittedKeys(schema).includes(String(key)) || isOmitted(childAt(schema, key), rest);
}

/** An array is sent whole, so a path ends at the first one. */
function reaches(value: unknown, [key, ...rest]: Path): boolean {
  return key === undefined || !isRecord(value) ? value !== undefined : reaches(value[key], rest);
}
