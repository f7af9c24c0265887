// The problems that the library itself raises.
import { type CoreKey, en, type Locale } from '../messages/en.ts';
import { describe, type Root } from '../messages/errors.ts';
import { shapeOf } from '../messages/label.ts';
import { fill, lookUp, type Params } from '../messages/templates.ts';
import type { SubjectFailure, Verdict } from '../validation/index.ts';
import { countOf, Problem, type ProblemOptions, ValidationError, type Wording } from './problem.ts';

export const BUILT_IN_CODES: Record<string, number | undefined> = {
  'validation-error': 40001,
  'malformed-body': 40002,
  'invalid-response': 50001,
};

type Cause = CoreKey extends infer TKey ? (TKey extends `detail.${infer TCause}` ? TCause : never) : never;

/** A stack would say nothing about a client's mistake, and costs more than the rest of the answer. */
function withoutStack<T>(make: () => T): T {
  const { stackTraceLimit } = Error;
  // `Reflect.set` does not throw where the intrinsics are frozen.
  Reflect.set(Error, 'stackTraceLimit', 0);
  try {
    return make();
  } finally {
    Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  }
}

/** A problem whose words are made when the language is known. */
export class WordedProblem extends Problem {
  declare readonly slug: string | undefined;
  readonly #words: (locale: Locale) => Wording;

  constructor(status: number, slug: string | undefined, words: (locale: Locale) => Wording, options?: ProblemOptions) {
    super(status, words(en).detail, options);
    this.slug = slug;
    this.#words = words;
  }

  override wording(locale: Locale): Wording {
    return this.#words(locale);
  }
}

/** A 4xx whose detail names its cause. */
export function refusal(status: number, cause: Cause, params?: Params, options?: ProblemOptions): Problem {
  return withoutStack(() => new WordedProblem(status, undefined, detailOf(cause, params), options));
}

export function malformed(cause: Cause, params?: Params): Problem {
  return withoutStack(() => new WordedProblem(400, 'malformed-body', detailOf(cause, params)));
}

export function brokenJson(position: { line: number; column: number }): Problem {
  const sentences = [detailOf('json', {}), detailOf('json-position', position)];
  // Chinese and Japanese put no space after their full stop.
  const words = (locale: Locale): Wording => ({
    detail: sentences
      .map((say) => say(locale).detail)
      .join(' ')
      .replace('。 ', '。'),
  });
  return withoutStack(() => new WordedProblem(400, 'malformed-body', words));
}

function detailOf(cause: Cause, params: Params | undefined): (locale: Locale) => Wording {
  return (locale) => ({ detail: fill(lookUp(locale, `detail.${cause}`) as string, params) });
}

/** The cause goes to the log alone. */
export function invalidResponse(cause: unknown): Problem {
  return new WordedProblem(500, 'invalid-response', () => ({}), { cause });
}

export function tooLargeResponse(): Problem {
  return invalidResponse(new Error('The response is larger than its source accepts: 6 MB, or 1 MB behind an ALB.'));
}

/** The `ValidationError` for what validation has found. It keeps no failure, since those hold the input. */
export class InvalidInput extends ValidationError {
  declare readonly detail: string;
  readonly #truncated: boolean;
  readonly #fields: Pick<SubjectFailure, 'schema' | 'path'>[];
  readonly #root: Root;

  constructor({ failures = [], truncated }: Verdict, root: Root, locale: Locale) {
    super([]);
    this.message = countOf(failures, locale);
    this.detail = this.message;
    this.#truncated = truncated;
    this.#fields = failures.map(({ schema, path }) => ({ schema, path }));
    this.#root = root;
    for (const failure of failures) this.errors.push(describe(failure, locale, root));
  }

  override shapeAt(index: number): string {
    const field = this.#fields[index];
    if (!field) return '';
    const [name, ...keys] = field.path;
    return shapeOf(field.schema, keys, this.#root === 'key' ? String(name) : '');
  }

  override wording(_locale?: Locale): Wording {
    return { detail: this.detail, errors: this.errors, truncated: this.#truncated };
  }
}

export function invalidRequest(verdict: Verdict, locale: Locale): ValidationError {
  return withoutStack(() => new InvalidInput(verdict, 'part', locale));
}
