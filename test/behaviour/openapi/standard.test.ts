import { Validator } from '@seriousme/openapi-schema-validator';
import { type } from 'arktype';
import { openapi } from 'lambda-gate/openapi';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { z as zod3 } from 'zod/v3';
import { api } from '../../support/ways.ts';

/** The operation of each contract, and the components, from a document that is valid and whose references resolve. */
async function described(...contracts) {
  const handlers = contracts.map((contract, at) =>
    api({ route: `POST /${at}/{id}`, envelope: false, ...contract }, () => 1),
  );
  const document = JSON.parse(JSON.stringify(openapi({ info: { title: 'Shop', version: '1' }, handlers })));
  expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
  return { operations: Object.values(document.paths).map(({ post }) => post), schemas: document.components.schemas };
}

const bodyOf = ({ requestBody }) => requestBody.content['application/json'].schema;
const resultOf = ({ responses }) => responses[200].content['application/json'].schema;
const ref = (name) => ({ $ref: `#/components/schemas/${name}` });

const ZodTree = z.object({
  get children() {
    return z.array(ZodTree);
  },
});

describe.each([
  ['zod', z.object({ id: z.string().min(3), size: z.number().default(1) }), z.string().optional(), ZodTree],
  [
    'ArkType',
    type({ id: 'string >= 3', size: 'number = 1' }),
    type('string | undefined'),
    type({ children: 'this[]' }),
  ],
])('%s', (_, Item, Optional, Tree) => {
  const id = { type: 'string', minLength: 3 };

  test('a request is described by its input, and a result by its output', async () => {
    const [operation] = (await described({ path: Item, query: Item, body: Item, response: Item })).operations;
    expect(bodyOf(operation)).toEqual({
      type: 'object',
      properties: { id, size: { type: 'number', default: 1 } },
      required: ['id'],
    });
    expect(resultOf(operation).required).toEqual(['id', 'size']);
    expect(operation.parameters).toMatchObject([
      { in: 'path', name: 'id', schema: id },
      { in: 'query', name: 'id', required: true, schema: id },
      { in: 'query', name: 'size', required: false },
    ]);
  });

  test('a body is required unless the schema takes undefined', async () => {
    const { operations } = await described({ body: Item }, { body: Optional });
    expect(operations.map(({ requestBody }) => requestBody.required)).toEqual([true, false]);
  });

  test('a recursive schema is one component, however often it is used', async () => {
    const { operations, schemas } = await described({ body: Tree }, { body: Tree });
    const [first, second] = operations.map(bodyOf);
    expect(second).toEqual(first);
    expect(schemas[first.$ref.split('/').at(-1)].properties.children.items).toEqual(first);
  });
});

test('two different schemas with one name get a component each, and so do those that hold them', async () => {
  const named = (inner) => {
    const standard = { version: 1, vendor: 'other', validate: () => ({ issues: [] }) };
    const $defs = { Outer: { type: 'array', items: { $ref: '#/$defs/In~1n%C3%A9r' } }, 'In/nér': { type: inner } };
    return { body: { '~standard': { ...standard, jsonSchema: { input: () => ({ $ref: '#/$defs/Outer', $defs }) } } } };
  };
  const { operations, schemas } = await described(named('string'), named('number'), named('string'));
  expect(operations.map(bodyOf)).toEqual([ref('Outer'), ref('Outer2'), ref('Outer')]);
  expect(schemas).toMatchObject({
    Outer: { items: ref('Innr') },
    Outer2: { items: ref('Innr2') },
    Innr2: { type: 'number' },
  });
});

test("a zod schema with an id is a component of that name, and still gives a query's parameters", async () => {
  const Filter = z.object({ q: z.string() }).meta({ id: 'Filter' });
  const [operation] = (await described({ query: Filter, body: z.array(Filter) })).operations;
  expect([bodyOf(operation).items, operation.parameters[1].name]).toEqual([ref('Filter'), 'q']);
});

test('types that JSON lacks do not cost the rest of the schema', async () => {
  const Zod = z.object({
    at: z.coerce.date(),
    big: z.coerce.bigint(),
    length: z.string().transform((text) => text.length),
  });
  const Ark = type({ id: 'string', at: 'Date', even: type('number').narrow((n) => n % 2 === 0) });
  const [zod, ark] = (await described({ body: Zod, response: Zod }, { body: Ark })).operations;
  expect(bodyOf(zod).properties).toMatchObject({
    at: { format: 'date-time' },
    big: { type: 'string' },
    length: { type: 'string' },
  });
  expect(resultOf(zod).properties.length).toEqual({});
  expect(bodyOf(ark).properties).toMatchObject({ id: { type: 'string' }, even: { type: 'number' } });
});

test('a schema that offers no JSON Schema is described in words', async () => {
  const [operation] = (await described({ body: zod3.any().refine(async () => true) })).operations;
  expect(bodyOf(operation)).toEqual({ description: expect.stringContaining('Checked by the server') });
});
