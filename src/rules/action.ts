// The one place where a rule becomes a valibot action.

import type { BaseIssue, BaseValidation, BaseValidationAsync, ErrorMessage } from 'valibot';
import { adopt, andThen } from '../basics/promises.ts';
import { membersOf } from '../basics/values.ts';
import { paramsOfRule, templateOfRule } from '../messages/rule-wording.ts';
import { fill, type Params } from '../messages/templates.ts';
import { NO_MESSAGE, onlyIfAwaited, report } from '../schema/checks.ts';
import { type Action, RUN } from '../schema/form.ts';
import { RULE } from '../schema/marks.ts';
import type { Config, Dataset, Key, OwnRule } from '../schema/types.ts';
import type { DepsIssue } from '../validation/rule-request.ts';

export interface RuleFailure<TInput> extends BaseIssue<TInput> {
  readonly kind: 'validation';
  readonly params: Params;
}

type Needing<TDeps> = unknown extends TDeps ? never : DepsIssue<TDeps>;

// As aliases, these would take `TInput` from the issue type that `g.rule` asks for, which is of `unknown`.
export interface Rule<TInput, TDeps = unknown>
  extends BaseValidation<TInput, TInput, RuleFailure<TInput> | Needing<TDeps>> {
  readonly params: Params;
  /** Only a type, from which `g.rule` learns what the rule asks for. */
  readonly '~needs'?: Needing<TDeps>;
}

export interface RuleAsync<TInput, TDeps = unknown>
  extends BaseValidationAsync<TInput, TInput, RuleFailure<TInput> | Needing<TDeps>> {
  readonly params: Params;
  /** Only a type, from which `g.rule` learns what the rule asks for. */
  readonly '~needs'?: Needing<TDeps>;
}

/** Text with placeholders, a key such as `'{user.name.required}'`, or a function of valibot's issue. */
export type Message = ErrorMessage<RuleFailure<unknown>> | undefined;

export interface RuleParts<TInput> extends Pick<OwnRule, 'messageKey'> {
  name: string;
  /** The message, where neither the user nor a locale has one. */
  template: string;
  test(value: TInput, config: Config): unknown;
  params?: Params;
  message: Message;
  /** It calls no code of the user's, so it may run after another rule has failed, and be compiled. */
  pure: boolean;
  async?: boolean;
  /** For a rule on an object: the keys that it reads. It reports at the first. */
  paths?: [[string], ...Key[][]];
  /** It judges the absence of the key at which it reports. */
  judgesAbsence?: boolean;
  /** What it was given beyond its parameters. A client never sees it, but a comparison of contracts does. */
  requirement?: unknown;
}

export function actionOf<TInput>(parts: RuleParts<TInput>): Rule<TInput> {
  const { name, template, test, params = {}, message, pure, async = false, paths, judgesAbsence = false } = parts;
  const rule: OwnRule = {
    template,
    params,
    pure,
    judgesAbsence,
    messageKey: parts.messageKey,
    templateIn: (locale, values) => templateOfRule(name, rule, locale, values),
    shownParams: () => paramsOfRule(rule),
  };

  const refuse = (dataset: Dataset, config: Config): void => {
    const input = dataset.value;
    const key = paths?.[0][0];
    const path =
      key === undefined ? undefined : [{ type: 'object', origin: 'value', input, key, value: membersOf(input)[key] }];
    const withTemplate = { ...config, message: config.message ?? fill(template, params) };
    const issue = report(action, name, dataset, withTemplate, { path });
    // Our own messages are filled later, once the language is known. Plain valibot has no such step.
    if (typeof message === 'string' && config.message !== NO_MESSAGE) issue.message = fill(message, params);
    Object.assign(issue, { params, [RULE]: rule });
  };

  const action: Action & { params: Params } = {
    kind: 'validation',
    type: name,
    reference: actionOf,
    expects: null,
    async,
    message,
    params,
    requirement: parts.requirement,
    ...(paths && { paths }),
    [RULE]: rule,
    [RUN](dataset, config) {
      if (!(paths ? arePassing(paths, dataset) : dataset.typed)) return dataset;
      // The pipe's types have seen to it that the value is of this type.
      const passes = adopt(test(dataset.value as TInput, config));
      if (passes === true) return dataset;
      return onlyIfAwaited(
        andThen(passes, (passed) => {
          if (!passed) refuse(dataset, config);
          return dataset;
        }),
      );
    },
  };
  // Users see valibot's public type, which hides the form.
  return action as object as Rule<TInput>;
}

/** Errors in other fields do not keep a rule from judging its own. */
function arePassing(paths: Key[][], { issues = [] }: Dataset): boolean {
  return issues.every(({ path }) => path?.[0] && paths.every(([key]) => key !== undefined && key !== path[0]?.key));
}
