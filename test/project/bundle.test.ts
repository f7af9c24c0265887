import { expect, test } from 'vitest';
import { SIZES, sizeOf } from '../../bench/sizes.ts';
import { bundle, MINIMAL, run } from './bundle.ts';

const [minimal, withGroups, browserForm] = SIZES;
const kilobytesOf = async (size) => (await sizeOf(size)).bytes / 1024;

test('a model in a browser stays under its limit', async () => {
  expect(await kilobytesOf(browserForm)).toBeLessThan(browserForm.limit);
});

// These limits are missed today, as docs/limits.md says. Once one is met, its test fails until it is a plain one.
test.fails.each([minimal, withGroups])('$title is under $limit KB', async (size) => {
  expect(await kilobytesOf(size)).toBeLessThan(size.limit);
});

const clientKilobytes = async () =>
  Buffer.byteLength((await bundle("export * from 'lambda-gate/client';")).code) / 1024;

test.fails('the client is under 5 KB', async () => {
  expect(await clientKilobytes()).toBeLessThan(5);
});

// Until then, none of the three may grow. Lower these as the bundles shrink.
test.each([
  ['a minimal function', 129, () => kilobytesOf(minimal)],
  ['a function with groups', 155, () => kilobytesOf(withGroups)],
  ['the client', 6.6, clientKilobytes],
])('%s does not grow past %d KB', async (_, most, kilobytes) => {
  expect(await kilobytes()).toBeLessThan(most);
});

const CONSUMER = `
  import { sqs } from 'lambda-gate/events';
  import * as v from 'valibot';
  export const handler = sqs({ body: v.object({ name: v.string() }) }, () => {});`;

const allOf = (entry) => `export * from 'lambda-gate${entry}';`;

// Each feature is known by words of its protocol, which no minifier or new file name changes.
test.each([
  ['trigger', /batchItemFailures|eventSourceARN/, allOf('/events')],
  ['multipart reader', /content-disposition/, allOf('/files')],
  ['negotiation of a language', /\bhant\b/, allOf('/locales') + MINIMAL],
  ['code for groups', /followedBy/, "export { defineGroups } from 'lambda-gate';"],
  ['code for streams', /awslambda\b|text\/event-stream/, allOf('/stream')],
  ['code that writes cookies', /HttpOnly|SameSite/, `export { respond } from 'lambda-gate';${MINIMAL}`],
  ['code that writes OpenAPI', /securitySchemes/, allOf('/openapi')],
  ['part of the deploy check', /functionResponseType|AWS::/i, "export { default } from 'lambda-gate/serverless';"],
])('a minimal function holds no %s', async (_, words, programWithIt) => {
  expect(words.test((await bundle(programWithIt, { external: ['esbuild'] })).code), 'a program that uses it').toBe(
    true,
  );
  expect(words.exec((await bundle(MINIMAL)).code)?.[0]).toBeUndefined();
});

test('a consumer holds no HTTP source', async () => {
  const words = /rawQueryString|multiValueQueryStringParameters/;
  expect(words.test((await bundle(MINIMAL)).code), 'an HTTP function').toBe(true);
  expect(words.exec((await bundle(allOf('/events'))).code)?.[0]).toBeUndefined();
});

test("a queue's consumer holds no stream", async () => {
  const words = /NewImage|\.kinesis\b/;
  expect(words.test((await bundle(allOf('/events'))).code), 'every trigger').toBe(true);
  expect(words.exec((await bundle(CONSUMER)).code)?.[0]).toBeUndefined();
});

test('the hooks for metrics and spans hold no package', async () => {
  expect((await bundle(allOf('/observe'))).files.filter((file) => file.includes('node_modules'))).toEqual([]);
});

test('a minimal function holds no package but Middy, valibot and the reader of cookies', async () => {
  const { files } = await bundle(MINIMAL);
  const packages = new Set(files.flatMap((file) => /node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file)?.[1] ?? []));
  expect([...packages].filter((name) => !['@middy/core', 'cookie'].includes(name))).toEqual(['valibot']);
});

test('no entry that a function imports holds the command', async () => {
  const entries = ['', '/middy', '/events', '/auth', '/files', '/router', '/stream'];
  const { code } = await bundle(entries.map(allOf).join(''));
  expect(/--help|parseArgs|process\.argv/.exec(code)?.[0]).toBeUndefined();
});

test('the client holds nothing but itself, for Node and for a browser', async () => {
  for (const platform of ['node', 'browser']) {
    const { files } = await bundle("export * from 'lambda-gate/client';", { platform });
    expect(files.filter((file) => !file.startsWith('dist/client/'))).toEqual([]);
  }
});

test('a model whose rule reads the request bundles for a browser, with no server code', async () => {
  const model = `
    import { defineRule, validate } from 'lambda-gate';
    import { commaList, requiredText } from 'lambda-gate/rules';
    import * as v from 'valibot';
    const own = defineRule({ name: 'own', message: 'is not yours', test: (id, _, { user }) => id === user });
    export const check = (ids, user) => validate(commaList(v.pipe(requiredText(), own())), ids, { request: { user } });`;
  const { code } = await bundle(model, { platform: 'browser' });
  expect(/statusCode:|awsRequestId|"node:/.exec(code)?.[0]).toBeUndefined();
  const { check } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  expect([check(['a'], 'a').success, check(['a'], 'b').success]).toEqual([true, false]);
});

test.each([
  ['valibot', MINIMAL, []],
  ['zod', `${MINIMAL} import { z } from 'zod'; createApi()({ body: z.string() }, () => 1);`, ['zod']],
])('a function on %s holds no other schema library, even with every entry that takes one', async (_, source, held) => {
  const entries = ['', '/events', '/middy', '/openapi'].map((entry) => `export * from 'lambda-gate${entry}';`);
  const { files } = await bundle(source + entries.join(''));
  expect([...new Set(files.flatMap((file) => /node_modules\/(zod|arktype|@ark)\//.exec(file)?.[1] ?? []))]).toEqual(
    held,
  );
});

const ON_GATE = `
  import middy from '@middy/core';
  import { gate } from 'lambda-gate/middy';
  import * as v from 'valibot';
  const handler = middy(async () => 1).use(gate({ body: v.object({ name: v.string() }) }));`;

test.each([
  ['api', MINIMAL],
  ['gate', ON_GATE],
])('a function on %s loads neither node:http nor node:zlib', async (_, source) => {
  const result = await run(`${source}
    const statuses = [];
    for (const body of ['{"name":"a"}', '{']) statuses.push((await handler({ body }, {})).statusCode);
    const loaded = process.moduleLoadList.filter((name) => /^NativeModule (http|zlib)$/.test(name));
    console.log(JSON.stringify({ statuses, loaded }));`);
  expect(result).toEqual({ statuses: [200, 400], loaded: [] });
});

test.each([
  ['allowed', [], true],
  ['forbidden', ['--disallow-code-generation-from-strings'], false],
])('where new Function is %s, the answers stay the same as a function warms up', async (_, flags, hasCompiled) => {
  const result = await run(
    `let hasCompiled = false;
    globalThis.Function = new Proxy(Function, { construct: (target, args) => [new target(...args), (hasCompiled = true)][0] });
    ${MINIMAL}
    const answers = new Set();
    for (let call = 0; call < 1000; call++) {
      answers.add((await handler({ body: '{"name":"a"}' })).body);
      answers.add((await handler({ body: '{}' })).statusCode);
    }
    console.log(JSON.stringify({ answers: [...answers], hasCompiled }));`,
    ...flags,
  );
  expect(result).toEqual({ answers: ['{"code":0,"message":"OK","data":"a"}', 400], hasCompiled });
});

test('200 KB of wrong items is answered within a heap of 100 MB', async () => {
  const problem = await run(
    `import { createApi } from 'lambda-gate';
    import * as v from 'valibot';
    const handler = createApi()({ body: v.array(v.object({ name: v.string() })) }, () => 1);
    console.log((await handler({ body: JSON.stringify(Array(102_400).fill(1)) })).body);`,
    '--max-old-space-size=100',
  );
  expect([problem.status, problem.errors.length, problem.truncated]).toEqual([400, 100, true]);
});
