import { actionOf, type Message, type Rule, type RuleParts } from './action.ts';
import { RULE_MESSAGES, type RuleKey } from './messages.ts';

/** One of the library's own rules. */
export function builtIn<TInput>(
  key: RuleKey,
  message: Message,
  test: RuleParts<TInput>['test'],
  more?: Partial<RuleParts<TInput>>,
): Rule<TInput> {
  return actionOf({
    name: key.replace('rule.', ''),
    messageKey: key,
    template: RULE_MESSAGES[key],
    message,
    test,
    pure: true,
    ...more,
  });
}
