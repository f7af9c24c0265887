// The one place where a rule becomes a valibot action.
import type { BaseIssue, BaseValidation, BaseValidationAsync, ErrorMessage } from 'valibot';
import { fill, type Params } from '../messages/templates.ts';
import { adopt, andThen } from '../validation/eventually.ts';
import { addIssue, type Config, type Dataset, type Item, type Key, onlyIfAwaited } from '../validation/valibot.ts';

export interface RuleFailure<TInput> extends BaseIssue<TInput> {
  readonly kind: 'validation';
  readonly params: Params;
}

export type Rule<TInput> = BaseValidation<TInput, TInput, RuleFailure<TInput>>;
export type RuleAsync<TInput> = BaseValidationAsync<TInput, TInput, RuleFailure<TInput>>;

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
    // The runner passes a message of its own, so the filled one is for plain valibot.
    const issue = addIssue(action, name, dataset, { ...config, message: config.message ?? fill(template, params) }, at);
    Object.assign(issue, { params, template });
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
