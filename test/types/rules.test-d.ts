import { defineGroups, defineRule } from 'lambda-gate';
import {
  calendarDate,
  decimalMin,
  future,
  notBlank,
  password,
  past,
  positive,
  precision,
  requiredIf,
  sameAs,
} from 'lambda-gate/rules';
import * as v from 'valibot';
import { expectTypeOf, test } from 'vitest';
import type { Translation } from '../../src/locales/translation.ts';

const g = defineGroups({ create: {}, update: {} });
const Account = v.object({
  kind: v.picklist(['person', 'company']),
  secret: v.string(),
  again: v.optional(v.string()),
});

const prefixed = defineRule({
  name: 'prefix',
  message: 'must start with {prefix}',
  test: (value: string, { prefix }: { prefix: string }) => value.startsWith(prefix),
});
const even = defineRule({ name: 'even', message: 'must be even', test: (value: number) => value % 2 === 0 });
const free = defineRule({ name: 'free', message: 'is taken', test: async (name: string) => name !== 'root' });

test('a rule keeps the type of its pipe', () => {
  expectTypeOf(v.parse(v.pipe(v.string(), notBlank(), password(), calendarDate(), past()), '')).toEqualTypeOf<string>();
  expectTypeOf(v.parse(v.pipe(v.number(), positive(), decimalMin('0.01'), even()), 0)).toEqualTypeOf<number>();
  expectTypeOf(v.parse(v.pipe(v.bigint(), positive()), 0)).toEqualTypeOf<bigint>();
  expectTypeOf(v.parse(v.pipe(v.date(), future()), 0)).toEqualTypeOf<Date>();
  const Size = v.pipe(v.picklist(['s', 'm']), notBlank(), prefixed({ prefix: 's' }));
  expectTypeOf(v.parse(Size, '')).toEqualTypeOf<'s' | 'm'>();
});

test('a rule keeps the type of its pipe in g.rule', () => {
  const Model = v.object({
    name: v.pipe(v.string(), g.rule('create', notBlank(), prefixed({ prefix: 'a' }))),
    price: v.pipe(v.number(), g.rule('create', positive(), precision({ integer: 4, fraction: 2 }))),
    due: v.pipe(v.date(), g.rule(['create', 'update'], future())),
  });
  expectTypeOf(v.parse(g.resolve(Model, 'create'), {})).toEqualTypeOf<{ name: string; price: number; due: Date }>();
});

test('a rule refuses a pipe of another type', () => {
  // @ts-expect-error not text
  v.pipe(v.number(), notBlank());
  // @ts-expect-error not a number
  v.pipe(v.boolean(), positive());
  // @ts-expect-error not a date
  v.pipe(v.number(), past());
  // @ts-expect-error not text
  v.pipe(v.date(), calendarDate());
  // @ts-expect-error may be null
  v.pipe(v.nullable(v.string()), notBlank());
  // @ts-expect-error not a number
  v.pipe(v.string(), even());
  // @ts-expect-error not text
  v.pipe(v.number(), g.rule('create', notBlank()));
  // @ts-expect-error not a number
  v.pipe(v.string(), g.rule('create', even()));
});

test('the rules across keys know the keys and their values', () => {
  const Checked = v.pipe(
    Account,
    sameAs('again', 'secret'),
    requiredIf('again', { kind: 'company' }),
    requiredIf('again', (account) => account.secret.length > 0),
    g.rule('create', sameAs('again', 'secret'), requiredIf('again', { kind: 'person' })),
  );
  expectTypeOf<v.InferOutput<typeof Checked>>().toEqualTypeOf<v.InferOutput<typeof Account>>();
  // @ts-expect-error no such key
  v.pipe(Account, sameAs('again', 'password'));
  // @ts-expect-error no such key
  v.pipe(Account, g.rule('create', sameAs('confirm', 'secret')));
  // @ts-expect-error no such kind
  v.pipe(Account, requiredIf('again', { kind: 'charity' }));
});

test('a rule of its own takes the parameters that its test names', () => {
  const short = defineRule({
    name: 'short',
    message: 'is too long',
    test: (value: string, { max = 3 }: { max?: number }) => value.length <= max,
  });
  v.pipe(v.string(), short(), short('too long'), short({ max: 5 }), short({ max: 5 }, 'too long'));
  // @ts-expect-error the parameters are missing
  prefixed();
  // @ts-expect-error not text
  prefixed({ prefix: 1 });
  // @ts-expect-error it has none
  even({ by: 2 });
  const bare = defineRule({ name: 'bare', message: '', test: (value: string, start: string) => value > start });
  // @ts-expect-error bare text would be taken for the message
  bare('a');
});

test('an async rule needs an async pipe or g.rule, and makes only its group async', () => {
  expectTypeOf(v.pipeAsync(v.string(), free()).async).toEqualTypeOf<true>();
  // @ts-expect-error async
  v.pipe(v.string(), free());
  const Name = v.pipe(v.string(), g.rule('create', notBlank(), free()));
  expectTypeOf(g.resolve(Name, 'create').async).toEqualTypeOf<true>();
  expectTypeOf(g.resolve(Name, 'update').async).toEqualTypeOf<false>();
});

test('a translation has every key, and no other', () => {
  const messages = {} as Translation['messages'];
  const { not_blank, ...lacking } = messages;
  // @ts-expect-error a key is missing
  lacking satisfies Translation['messages'];
  // @ts-expect-error no such key
  ({ ...messages, not_blanc: not_blank }) satisfies Translation['messages'];
});
