// The one place where a rule becomes a valibot action.
import type { BaseIssue, BaseValidation, BaseValidationAsync, ErrorMessage } from 'valibot';
import { adopt, andThen } from '../basics/eventually.ts';
import { fill, type Params } from '../messages/templates.ts';
import {
  addIssue,
  type Config,
  type Dataset,
  type Item,
  type Key,
  NO_MESSAGE,
  onlyIfAwaited,
} from '../validation/valibot.ts';
import { wordingOf } from './wording.ts';

export interface RuleFailure<TInput> extends BaseIssue<TInput> {
  readonly kind: 'validation';
  readonly params: Params;
}

// As aliases, these would take `TInput` from the issue type that `g.rule` asks for, which is of `unknown`.
export interface Rule<TInput> extends BaseValidation<TInput, TInput, RuleFailure<TInput>> {
  readonly params: Params;
}

export interface RuleAsync<TInput> extends BaseValidationAsync<TInput, TInput, RuleFailure<TInput>> {
  readonly params: Params;
}

/** Text with placeholders, a key such as `'{user.name.required}'`, or a function of valibot's issue. */
export type Message = ErrorMessage<RuleFailure<unknown>> | undefined;

export interface RuleParts<TInput> {
  name: string;
  /** The message, where neither the user nor a locale has one. */
  template: string;
  test(value: TInput): unknown;
  params?: Params;
  message: Message;
  /** It calls no code of the user's, so it may run after another rule has failed, and be compiled. */
  pure: boolean;
  async?: boolean;
  /** For a rule on an object: the keys that it reads. It reports at the first. */
  paths?: [[string], ...Key[][]];
}

export function actionOf<TInput>({
  name,
  template,
  test,
  params = {},
  message,
  pure,
  async = false,
  paths,
}: RuleParts<TInput>): Rule<TInput> {
  const report = (dataset: Dataset, config: Config): void => {
    const key = paths?.[0][0];
    const input = dataset.value as Record<string, unknown>;
    const at = key === undefined ? {} : { path: [{ type: 'object', origin: 'value', input, key, value: input[key] }] };
    const issue = addIssue(action, name, dataset, { ...config, message: config.message ?? fill(template, params) }, at);
    // The runner's messages are filled later, once the language is known. Plain valibot has no such step.
    if (typeof message === 'string' && config.message !== NO_MESSAGE) issue.message = fill(message, params);
    Object.assign(issue, { params }, wordingOf(name, template, params));
  };

  const action: Item & Pick<RuleParts<TInput>, 'params' | 'template'> = {
    kind: 'validation',
    type: name,
    reference: actionOf as never,
    expects: null,
    async,
    message,
    params,
    template,
    '~pure': pure,
    ...(paths && { paths }),
    '~run'(dataset, config) {
      if (!(paths ? arePassing(paths, dataset) : dataset.typed)) return dataset;
      return onlyIfAwaited(
        andThen(adopt(test(dataset.value as TInput)), (passed) => {
          if (!passed) report(dataset, config);
          return dataset;
        }),
      );
    },
  };
  return action as unknown as Rule<TInput>;
}

/** Errors in other fields do not keep a rule from judging its own. */
function arePassing(paths: Key[][], { issues = [] }: Dataset): boolean {
  return issues.every(({ path }) => path?.[0] && paths.every(([key]) => key !== undefined && key !== path[0]?.key));
}
