// Lets valibot call the runner, for the schemas that a group has rebuilt.

import { andThen, type Eventually } from '../basics/eventually.ts';
import type { Reading } from './conversion.ts';
import { nodeOf } from './nodes.ts';
import { type Failure, pathOf } from './outcome.ts';
import { run, runOptions } from './run.ts';
import { type Config, type Dataset, type Issue, type Item, onlyIfAwaited } from './valibot.ts';

/** A `~run` for any schema that the runner walks. It brings stages, awaited rules and refused fields to plain valibot. */
export const runAsValibot: Item['~run'] = /* @__PURE__ */ Object.assign(runThis, { walksThis: true });

function runThis(this: Item, dataset: Dataset, config: Config & { reading?: Reading }): Eventually<Dataset> {
  const { value } = dataset;
  const options = { ...runOptions(config.abortEarly || (config.abortPipeEarly ? 'field' : false), Infinity), config };
  const verdict = run([{ name: 'value', node: nodeOf(this, config.reading), value }], options);
  return onlyIfAwaited(
    andThen(verdict, ({ outputs, failures }) => ({
      value: outputs.value,
      typed: !failures,
      issues: failures?.map((failure) => issueOf(failure, value)),
    })),
  );
}

function issueOf({ issue, place, reason }: Failure, root: unknown): Issue {
  let value = root;
  const path = pathOf(place).map((key) => {
    const input = value;
    value = (input as Record<string, unknown> | null | undefined)?.[key];
    return { type: typeof key === 'number' ? 'array' : 'object', origin: 'value', input, key, value };
  });
  return { ...issue, ...(reason && { reason }), path: path.length > 0 ? path : undefined };
}
