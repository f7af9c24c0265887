import { expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { bundle, MINIMAL, run } from './bundle.ts';

/** An alarm for a dependency that slips in, not a budget. */
const MAX_BYTES = 144 * 1024;

test('a minimal function stays under 144 KB', async () => {
  expect(Buffer.byteLength((await bundle(MINIMAL)).code)).toBeLessThan(MAX_BYTES);
});

test('a minimal function holds no optional entry, and none of their packages', async () => {
  const { files } = await bundle(MINIMAL);
  const foldersIn = (root) => [...new Set(files.flatMap((file) => root.exec(file)?.[1] ?? []))].sort();
  const entries = Object.keys(manifest.exports).map((entry) => entry.slice('./'.length));

  expect(foldersIn(/^node_modules\/((?:@[^/]+\/)?[^/]+)/)).toEqual(['@middy/core', 'cookie', 'valibot']);
  // `api` is itself a Middy handler.
  expect(foldersIn(/^dist\/(\w+)\//).filter((folder) => entries.includes(folder))).toEqual(['middy']);
});

test('the client is under 5 KB, and holds nothing but itself, for Node and for a browser', async () => {
  for (const platform of ['node', 'browser']) {
    const { code, files } = await bundle("export * from 'lambda-gate/client';", { platform });
    expect(Buffer.byteLength(code)).toBeLessThan(5 * 1024);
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
  const { code, files } = await bundle(model, { platform: 'browser' });
  expect(files.filter((file) => /^dist\/(pipeline|middy|request)\//.test(file))).toEqual([]);
  const { check } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  expect([check(['a'], 'a').success, check(['a'], 'b').success]).toEqual([true, false]);
});

test.each([
  ['valibot', MINIMAL, []],
  ['zod', `${MINIMAL} import { z } from 'zod'; createApi()({ body: z.string() }, () => 1);`, ['zod']],
])('a function on %s holds no other schema library, even with every entry that takes one', async (_, source, held) => {
  const entries = ['', '/events', '/middy', '/openapi'].map((entry) => `export * from 'lambda-gate${entry}';`);
  const { files } = await bundle(source + entries.join(''));
  expect([...new Set(files.flatMap((file) => /^node_modules\/(zod|arktype|@ark)\//.exec(file)?.[1] ?? []))]).toEqual(
    held,
  );
});

test.each([
  ['api', MINIMAL, []],
  [
    'gate',
    `${MINIMAL} import { gate } from 'lambda-gate/middy'; gate({});`,
    ['NativeModule http', 'NativeModule zlib'],
  ],
])("a function on %s loads node:http and node:zlib only with Middy's parser", async (_, source, expected) => {
  const loaded = await run(`${source}
    await handler({ body: '{"name":"a"}' });
    await handler({ body: '{' });
    console.log(JSON.stringify(process.moduleLoadList.filter((name) => /^NativeModule (http|zlib)$/.test(name))));`);
  expect(loaded).toEqual(expected);
});

test.each([
  ['allowed', [], 1],
  ['forbidden', ['--disallow-code-generation-from-strings'], 0],
])('where new Function is %s, the answers stay the same as a function warms up', async (_, flags, compiled) => {
  const result = await run(
    `let compiled = 0;
    globalThis.Function = new Proxy(Function, { construct: (target, args) => [new target(...args), compiled++][0] });
    ${MINIMAL}
    const answers = new Set();
    let atFirst;
    for (let call = 0; call < 100; call++) {
      answers.add((await handler({ body: '{"name":"a"}' })).body);
      atFirst ??= compiled;
      answers.add((await handler({ body: '{}' })).statusCode);
    }
    console.log(JSON.stringify({ answers: [...answers], atFirst, compiled }));`,
    ...flags,
  );
  expect(result).toEqual({ answers: ['{"code":0,"message":"OK","data":"a"}', 400], atFirst: compiled, compiled });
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
