// With a stand-in for `sls`. test/serverless/ sends the same functions through the real one.
import { readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import GatePlugin from 'lambda-gate/serverless';
import { beforeAll, describe, expect, test } from 'vitest';
import { listen } from '../../../scripts/local/loopback.ts';
import { handlerFile, PASSED, STOPPED, saidOf, serviceOf, WARNED, withFolder } from '../../support/serverless.ts';

function check({ files, config }, { hook = 'gate:check:run', options = {}, buildOptions = undefined } = {}) {
  return withFolder(files, async (serviceDir) => {
    const said = { error: '', warnings: '', summary: '' };
    const serverless = {
      serviceDir,
      service: { provider: {}, ...config },
      classes: { Error },
      configSchemaHandler: { defineCustomProperties() {} },
      pluginManager: { plugins: [{ buildOptions }] },
      getProvider: () => ({
        naming: { getLambdaLogicalId: (name) => `${name[0].toUpperCase()}${name.slice(1)}LambdaFunction` },
      }),
    };
    const summarise = (text) => Object.assign(said, { summary: text });
    const log = { info: summarise, notice: summarise, warning: (text) => (said.warnings += `Warning: ${text}\n`) };
    await new GatePlugin(serverless, options, { log }).hooks[hook]().catch((error) => (said.error = error.message));
    expect(readdirSync(`${serviceDir}/.serverless`)).toEqual([]);
    return said;
  });
}

const routed = (route) => handlerFile(`api({ route: ${route} }, () => 1)`);

describe('in one service', () => {
  let said: unknown;
  beforeAll(async () => {
    said = await check(serviceOf([...STOPPED, ...WARNED, ...PASSED]));
  }, 60_000);

  test.each(STOPPED)('%s stops the deploy', (name, _handler, _config, text) => {
    expect(saidOf(name, said.error)).toMatch(text);
  });

  test.each(WARNED)('%s is only a warning', (name, _handler, _config, text) => {
    expect([saidOf(name, said.warnings), saidOf(name, said.error)]).toEqual([expect.stringMatching(text), '']);
  });

  test.each(PASSED)('%s passes', (name) => {
    expect(saidOf(name, `${said.warnings}${said.error}`)).toBe('');
  });
});

test('a handler is found however its file is written, and the summary names what was not checked', async () => {
  const files = {
    'src/users.v2.ts': routed("'GET /a'"),
    'folder/index.ts': routed("'GET /a'"),
    'old.cjs': "exports.nested = { handler: require('lambda-gate').createApi()({}, () => 1) };",
    'chain.ts': handlerFile('middy(() => 1).use(gate({}))'),
    'broken.ts': "export { handler } from './absent.ts';",
  };
  const functions = {
    dotted: { handler: 'src/users.v2.handler' },
    folder: { handler: 'folder.handler' },
    old: { handler: 'old.nested.handler' },
    chain: { handler: 'chain.handler' },
    broken: { handler: 'broken.handler' },
    missing: { handler: 'src/missing.handler' },
    python: { handler: 'main.handler', runtime: 'python3.13' },
    image: { image: 'shop' },
  };
  const { summary, warnings } = await check({ files, config: { functions } });
  expect(summary).toBe('3 functions agree with their contracts. Not checked: chain, broken, missing, python, image.');
  expect(warnings.match(/^Warning: \w+/gm)).toEqual(['Warning: broken', 'Warning: missing']);
  expect(warnings).toMatch(/Could not resolve "\.\/absent\.ts".*There is no file src\/missing\.ts/s);
});

test('functions that share a file are each loaded with their own variables', async () => {
  const files = { 'shared.ts': routed("process.env.TABLE && 'GET /' + (process.env.NAME ?? 'none')") };
  const named = (NAME, path) => ({
    handler: 'shared.handler',
    environment: { NAME },
    events: [{ http: `GET ${path}` }],
  });
  const functions = { a: named('a', '/a'), b: named('b', '/b'), none: named(null, '/none'), wrong: named('c', '/d') };
  const { error } = await check({
    files,
    config: { provider: { environment: { TABLE: { Ref: 'Table' } } }, functions },
  });
  expect(error.match(/^- .*?,/gm)).toEqual(["- wrong: The contract's route is GET /c,"]);
});

test("a router's routes may be spread over functions, and another stack's REST API is not judged for files", async () => {
  const contracts = "api({ route: 'GET /a' }, () => 1), api({ route: 'POST /b', consumes: [multipart()] }, () => 1)";
  const functions = {
    a: { handler: 'all.handler', events: [{ http: 'GET /a' }] },
    b: { handler: 'all.handler', events: [{ http: 'POST /b' }] },
  };
  const config = { provider: { apiGateway: { restApiId: 'abc' } }, functions };
  expect(await check({ files: { 'all.ts': handlerFile(`router([${contracts}])`) }, config })).toEqual({
    error: '',
    warnings: '',
    summary: '2 functions agree with their contracts.',
  });
});

test("imports resolve by serverless-esbuild's settings, and `deploy function` checks only that function", async () => {
  const files = { 'a.js': routed('ROUTE'), 'b.js': routed('ROUTE') };
  const functions = {
    a: { handler: 'a.handler', events: [{ http: 'GET /a' }] },
    b: { handler: 'b.handler', events: [{ http: 'GET /b' }] },
  };
  const buildOptions = { define: { ROUTE: '"GET /a"' }, outputWorkFolder: '.esbuild' };
  const run = { hook: 'before:deploy:function:initialize', options: { function: 'a' }, buildOptions };
  expect((await check({ files, config: { functions } }, run)).summary).toBe(
    '1 function agrees with its contract. Not checked: b.',
  );
});

test('loading fetches no key set and no secret, and outlives what a module leaves running', async () => {
  let requests = 0;
  const server = await listen(createServer((_request, response) => response.end(String(requests++))));
  const cases = [
    ['leaves', "(setInterval(() => {}, 1000), Promise.reject(new Error('late')), api({}, () => 1))"],
    ['keySet', `api({ auth: bearer({ jwks: '${server.url}' }) }, () => 1)`],
    [
      'secret',
      `api({ auth: bearer({ secret: () => fetch('${server.url}') }), deps: () => fetch('${server.url}') }, () => 1)`,
    ],
    // The one call that the server must count, made after the others would have been.
    ['control', `(await fetch('${server.url}'), api({}, () => 1))`],
  ];
  const { summary } = await check(serviceOf(cases)).finally(server.close);
  expect([summary, requests]).toEqual(['4 functions agree with their contracts.', 1]);
});
