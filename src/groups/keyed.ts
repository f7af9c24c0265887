// Checks that name their keys, on an object where a group decides which keys exist and which must be sent.
import { isRecord } from '../validation/mistake.ts';
import { addIssue, type Config, coreOf, type Dataset, type Item, type Key } from '../validation/valibot.ts';

type Path = readonly Key[];

/** The check as it applies to the resolved object, or `undefined` if the group lacks a key that it needs. */
export function adaptKeyed(action: Item & { mayLack?: string }, object: Item, partial: boolean): Item | undefined {
  const paths = (action.paths ?? []).filter((path) => path.length > 0);
  if (paths.some((path) => isOmitted(object, path))) return undefined;
  // `requiredIf` judges the absence of its own key.
  const needed = paths.filter((path) => path[0] !== action.mayLack);

  return {
    ...action,
    '~run'(dataset: Dataset, config: Config) {
      const isSent = (path: Path): boolean => reaches(dataset.value, path);
      if (needed.length > 0 && !paths.some(isSent)) return dataset;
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

function isOmitted(outer: Item | undefined, [key, ...rest]: Path): boolean {
  if (!outer || key === undefined) return false;
  const schema = coreOf(outer);
  return schema['~omitted']?.keys.includes(String(key)) || isOmitted(schema.entries?.[key] ?? schema.item, rest);
}

/** An array is sent whole, so a path ends at the first one. */
function reaches(value: unknown, [key, ...rest]: Path): boolean {
  return key === undefined || !isRecord(value) ? value !== undefined : reaches(value[key], rest);
}
