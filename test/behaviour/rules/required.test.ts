import { defineGroups, validate, validateAsync } from 'lambda-gate';
import * as locales from 'lambda-gate/locales';
import { openapi } from 'lambda-gate/openapi';
import { between, lengthBetween, notNull, requiredText } from 'lambda-gate/rules';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { api, ways } from '../../support/ways.ts';

const g = defineGroups({ create: {}, patch: { partial: true } });
const said = ({ errors = [] }) => errors.map(({ rule, message }) => `${rule}: ${message}`);
const Person = v.object({
  age: v.pipe(notNull(v.number(), 'Give {label}'), between(0, 150)),
  name: v.pipe(requiredText('Name {label}'), v.maxLength(5), v.title('yourself')),
});

describe.each(Object.keys(ways))('through %s', (way) => {
  test.each([
    [{ age: 1, name: 'a' }, []],
    [{}, ['required: Give age', 'required: Name yourself']],
    [{ age: null, name: null }, ['non_nullish: Give age', 'non_nullish: Name yourself']],
    [{ age: 0, name: ' \t' }, ['not_blank: Name yourself']],
    [{ age: '1', name: 1 }, ['type: must be a number', 'type: must be a string']],
  ])('%j gives %j', async (body, errors) => {
    expect(
      said(
        (
          await invoke(
            ways[way]({ body: Person }, () => 1),
            { body },
          )
        ).body,
      ),
    ).toEqual(errors);
  });
});

test('an empty value in a query gets the message', async () => {
  const { body } = await invoke(
    api({ query: Person }, () => 1),
    { url: '/?age=&name=' },
  );
  expect(said(body)).toEqual(['required: Give age', 'not_blank: Name yourself']);
});

test('a patch may leave the key out, but may not send null', () => {
  const Patch = g.resolve(v.object({ ...Person.entries, id: notNull(g.field({ create: v.string() })) }), 'patch');
  expect(validate(Patch, {}).output).toEqual({});
  expect(said(validate(Patch, { age: null, id: 'a' }))).toEqual([
    'non_nullish: Give age',
    'not_allowed: is not allowed',
  ]);
});

test('it wins over a schema that takes null, and waits for one that is async', async () => {
  expect(said(validate(notNull(v.nullish(v.string(), 'a'), 'no'), null))).toEqual(['non_nullish: no']);
  const refusing = v.pipeAsync(
    v.string(),
    v.checkAsync(async () => false),
  );
  expect((await v.safeParseAsync(notNull(refusing), 'a')).success).toBe(false);
  expect(said(await validateAsync(notNull(refusing, 'no'), null))).toEqual(['non_nullish: no']);
});

test("with no message, each case has the catalogue's", () => {
  const messageFor = (name) =>
    validate(v.object({ name: requiredText() }), name, { locale: locales.de }).errors[0].message;
  const { required, non_nullish, not_blank } = locales.de.messages;
  expect([{}, { name: null }, { name: '' }].map(messageFor)).toEqual([required, non_nullish, not_blank]);
});

test('OpenAPI has plain keywords for these and for the two ranges', () => {
  const body = v.object({
    age: Person.entries.age,
    name: v.pipe(requiredText(), lengthBetween(2, 5)),
    tags: v.pipe(v.array(v.string()), lengthBetween(1, 3)),
  });
  const { paths } = openapi({
    info: { title: 'a', version: '1' },
    handlers: [api({ route: 'POST /a', body }, () => 1)],
  });
  const { properties, required } = paths['/a'].post.requestBody.content['application/json'].schema;
  expect(required).toEqual(['age', 'name', 'tags']);
  expect(properties).toEqual({
    age: { type: 'number', minimum: 0, maximum: 150 },
    name: { type: 'string', pattern: '\\S', minLength: 2, maxLength: 5 },
    tags: { type: 'array', items: { type: 'string' }, minItems: 1, maxItems: 3 },
  });
});
