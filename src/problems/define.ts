import { mistake } from '../basics/mistake.ts';
import { aCode, aStatus, aString, checkOptions } from '../basics/options.ts';
import type { Locale } from '../messages/en.ts';
import { fill, type Params, templateOf } from '../messages/templates.ts';
import { WordedProblem } from './builtin.ts';
import type { Problem, ProblemOptions } from './problem.ts';

export interface ProblemDefinition {
  status: number;
  /** Default: the status times 100. */
  code?: number | string;
  /** Text, or a message key such as `'{user.missing.title}'`. Default: the status phrase. */
  title?: string;
  /** Text with placeholders, such as `'There is no user {id}.'`, or a message key. */
  detail?: string;
}

type Placeholders<TText> = TText extends `${string}{${infer TName}}${infer TRest}`
  ? (TName extends `${infer TCount}:${string}` ? TCount : TName) | Placeholders<TRest>
  : never;

type Options = Omit<ProblemOptions, 'code'>;

/** The text behind a message key is not known here, so it takes any parameters. */
type Arguments<TNames extends string> = [TNames] extends [never]
  ? [params?: Params, options?: Options]
  : [Extract<TNames, `${string}.${string}`>] extends [never]
    ? [params: Record<TNames, unknown>, options?: Options]
    : [params?: Params, options?: Options];

type CodeOf<T extends ProblemDefinition> = T extends { code: infer TCode }
  ? TCode
  : `${T['status']}00` extends `${infer TCode extends number}`
    ? TCode
    : number;

/** Makes one named problem. List it in a contract's `throws` to describe it in OpenAPI and to the client. */
// No member uses the last two parameters, so one factory can still stand in for another.
export interface ProblemFactory<TArguments extends unknown[] = never, _TStatus = number, _TCode = number | string> {
  (...args: TArguments): Problem;
  readonly definition: Readonly<ProblemDefinition & { slug: string }>;
}

/**
 * Names a service's problems. Each key, in kebab case, ends that problem's `type`.
 *
 * @example
 * const problems = defineProblems({ userNotFound: { status: 404, code: 2001, detail: 'There is no user {id}.' } });
 * throw problems.userNotFound({ id });
 */
export function defineProblems<const T extends Record<string, ProblemDefinition>>(
  definitions: T,
): {
  [K in keyof T]: ProblemFactory<Arguments<Placeholders<T[K]['detail'] | T[K]['title']>>, T[K]['status'], CodeOf<T[K]>>;
} {
  const owners = new Map<string, string>();
  const factories = Object.entries(definitions).map(([name, definition]) => {
    checkOptions(`the problem "${name}"`, definition, {
      status: aStatus(400, 599),
      code: aCode,
      title: aString,
      detail: aString,
    });
    const { status, code } = definition;
    if (status === undefined) throw mistake(`the problem "${name}" has no status. Give it one from 400 to 599.`);
    const owner = owners.get(String(code));
    if (owner) throw mistake(`the problems "${owner}" and "${name}" both have the code ${code}. Give each its own.`);
    if (code !== undefined) owners.set(String(code), name);
    return [name, factoryOf({ ...definition, slug: kebabCase(name) })];
  });
  return Object.fromEntries(factories);
}

function factoryOf(definition: ProblemFactory['definition']): ProblemFactory<Arguments<never>> {
  const { status, slug, code, title, detail } = definition;
  const make = (params: Params = {}, options?: Options): Problem => {
    const say = (text: string | undefined, locale: Locale): string | undefined => {
      const template = text && templateOf(text, locale, params);
      return template && fill(template, params);
    };
    const words = (locale: Locale) => ({ title: say(title, locale), detail: say(detail, locale) });
    return new WordedProblem(status, slug, words, { ...options, code });
  };
  return Object.assign(make, { definition });
}

function kebabCase(name: string): string {
  return name
    .replace(/([a-z\d])([A-Z])|([A-Z])([A-Z][a-z])/g, '$1$3-$2$4')
    .replace(/[\s_]+/g, '-')
    .toLowerCase();
}
