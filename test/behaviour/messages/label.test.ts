import {
  createApi,
  defineGroups,
  defineLocale,
  defineRule,
  ValidationError,
  validate,
  withValidation,
} from 'lambda-gate';
import { en, zhCN } from 'lambda-gate/locales';
import { openapi } from 'lambda-gate/openapi';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { expect, test } from 'vitest';

const g = defineGroups({ create: {} });
const text = () => v.string('{label}!');
const titled = (title, schema = text()) => v.pipe(schema, v.title(title));
const option = (kind, title) => v.object({ kind: v.literal(kind), a: titled(title) });
const Either = v.variant('kind', [option('x', 'X'), option('y', 'Y')]);
const Tree = v.object({ name: v.optional(titled('Name')), next: v.optional(v.lazy(() => Tree)) });
const Loop = v.union([
  v.object({ a: titled('A') }),
  v.pipe(
    v.string(),
    v.lazy(() => Loop),
  ),
]);

test.each([
  ['its name', v.object({ a: v.object({ b: text() }) }), { a: { b: 1 } }, 'b!'],
  ['its title', v.object({ a: titled('A') }), { a: 1 }, 'A!'],
  ['its title, when it is missing', v.object({ a: titled('A') }), {}, 'A!'],
  ['its title, for a rule', v.object({ a: titled('A', v.pipe(v.string(), v.email('{label}!'))) }), { a: '' }, 'A!'],
  ['a title inside a wrapper', v.object({ a: v.nullish(titled('A')) }), { a: 1 }, 'A!'],
  ['the outermost title', v.object({ a: titled('B', v.optional(titled('A'))) }), { a: 1 }, 'B!'],
  ["its name, and not its object's title", titled('O', v.object({ a: text() })), { a: 1 }, 'a!'],
  ["an item's title", v.object({ a: titled('List', v.array(titled('Item'))) }), { a: [1] }, 'Item!'],
  ["the list's title", v.object({ a: titled('List', v.array(text())) }), { a: [1] }, 'List!'],
  ["the list's name", v.object({ a: v.array(text()) }), { a: [1] }, 'a!'],
  ['the title in its own option', Either, { kind: 'y', a: 1 }, 'Y!'],
  ['the title in its own option, when it is missing', Either, { kind: 'y' }, 'Y!'],
  ['a title in a recursive model', Tree, { next: { next: { name: 1 } } }, 'Name!'],
  ['a title beside a schema that stands for itself', Loop, { a: 1 }, 'A!'],
  ['a title in JSON text', v.pipe(v.string(), v.parseJson(), v.object({ a: titled('A') })), '{}', 'A!'],
  ['a title inside v.config', v.config(v.object({ a: titled('A', v.string('{wrong}')) }), {}), { a: 1 }, 'A?'],
  ["its branch's title", g.resolve(v.object({ a: g.field({ create: titled('A') }) }), 'create'), {}, 'A!'],
  ['the title of the whole value', titled('A'), 1, 'A!'],
  ['a translated title', v.object({ a: titled('{city}') }), {}, '城市!'],
  ['its name, where no locale has the key', v.object({ a: titled('{nowhere}') }), {}, 'a!'],
  ["the sender's key, as text", v.record(v.string(), text()), { '{city}{field}': 1 }, '{city}{field}!'],
  [
    "a rule's own parameter",
    v.pipe(titled('A'), defineRule({ name: 'r', message: '{label}!', test: () => false })({ label: 'P' })),
    '',
    'P!',
  ],
])('{label} is %s', (_, schema, value, message) => {
  const locale = defineLocale(zhCN, { city: '城市', wrong: '{label}?' });
  expect(validate(schema, value, { locale }).errors[0].message).toBe(message);
});

const locales = [defineLocale(en, { city: 'City', required: '{label} is required' })];
const api = createApi({ locales });
const Address = v.object({ city: titled('{city}', v.string()) });

test("a catalogue's own entry may use it, in a request, in a service and in an error that is made by hand", async () => {
  const messageFrom = async (contract, run) => (await invoke(api(contract, run))).body.errors[0].message;
  const byHand = new ValidationError([{ field: 'user.tags[0]', message: '{required}' }]);
  expect(await messageFrom({ query: Address }, () => 1)).toBe('City is required');
  expect(await messageFrom({}, () => withValidation({ args: { id: v.string() } }, () => 1)())).toBe('id is required');
  expect(await messageFrom({}, () => Promise.reject(byHand))).toBe('tags is required');
});

test('OpenAPI has the translated title', () => {
  const { paths } = openapi({
    info: { title: 'a', version: '1' },
    handlers: [api({ route: 'GET /a', query: Address }, () => 1)],
  });
  expect(paths['/a'].get.parameters[0].schema.title).toBe('City');
});
