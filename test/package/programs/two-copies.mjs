// Everything that one copy makes is handed to the other, both ways round.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';

const NAMES = ['', '/files', '/locales', '/openapi', '/request', '/router', '/rules', '/stream', '/testing'];

async function copyFrom(load) {
  const entries = await Promise.all(NAMES.map((name) => load(`lambda-gate${name}`)));
  return Object.assign({ v: await load('valibot') }, ...entries);
}

const esm = await copyFrom((name) => import(name));
const cjs = await copyFrom(createRequire(import.meta.url));
assert.notEqual(esm.Problem, cjs.Problem);

for (const [ours, theirs] of [
  [esm, cjs],
  [cjs, esm],
]) {
  const { v } = theirs;
  const g = theirs.defineGroups({ create: {}, admin: {}, patch: { partial: true } });
  const api = ours.createApi({ groups: g, locales: [theirs.en, theirs.de], use: [ours.trackRequest()] });
  const answer = (contract, handler, request) => ours.invoke(api(contract, handler), request);
  const thrown = (error) => answer({}, () => Promise.reject(error), { headers: { 'Accept-Language': 'de' } });

  class OutOfStock extends ours.Problem {}
  const problems = theirs.defineProblems({ gone: { status: 410, code: 7 } });
  const invalid = new theirs.ValidationError([{ field: 'name', message: 'is taken' }]);
  assert.ok(problems.gone() instanceof ours.Problem && invalid instanceof ours.ValidationError);
  assert.ok(new OutOfStock(409) instanceof theirs.Problem && new OutOfStock(409) instanceof OutOfStock);
  assert.ok(!(problems.gone() instanceof ours.ValidationError) && !(problems.gone() instanceof OutOfStock));
  assert.equal((await thrown(new theirs.Problem(404))).status, 404);
  assert.equal((await thrown(problems.gone())).body.code, 7);
  assert.equal((await thrown(invalid)).body.errors[0].field, 'name');

  const reply = await answer({ response: v.object({ id: v.number() }) }, () =>
    ours.respond(theirs.respond({ id: 1, hash: 'x' }, { status: 201 })),
  );
  assert.deepEqual([reply.status, reply.body.data], [201, { id: 1 }]);
  assert.equal((await answer({}, () => theirs.respond.raw('a,b'))).body, 'a,b');

  const User = v.object({
    name: v.pipe(v.string(), theirs.notBlank(), g.rule('create', v.minLength(5))),
    role: g.field({ admin: v.string() }),
  });
  const create = api({ route: 'POST /users', body: User, group: 'create' }, ({ body }) => body);
  const routed = theirs.router([create]);
  // Often enough for the schema to be compiled.
  for (let call = 0; call < 50; call++) {
    const refused = await ours.invoke(routed, { url: '/users', body: { name: 'a', role: 'admin' } });
    assert.deepEqual(
      refused.body.errors.map(({ rule }) => rule),
      ['min_length', 'not_allowed'],
    );
    assert.deepEqual((await ours.invoke(routed, { url: '/users', body: { name: 'member1' } })).body.data, {
      name: 'member1',
    });
  }
  assert.deepEqual(
    ours.validate(g.resolve(User, 'patch'), { role: 'admin' }).errors.map(({ field }) => field),
    ['role'],
  );
  assert.throws(() => api({ body: User }, () => 1), /names no group/);

  const describe = (copy) => copy.openapi({ info: { title: 'Users', version: '1' }, handlers: [create] });
  assert.deepEqual(describe(theirs), describe(ours));

  const tracked = await answer({}, () => theirs.currentRequest().locale, { headers: { 'Accept-Language': 'de' } });
  assert.equal(tracked.body.data, 'de');

  // One copy's runner checks these events against the other's schema, which is compiled along the way.
  const Word = v.object({ word: v.string() });
  const logged = [];
  const logger = { warn() {}, error: ({ err }) => logged.push(err.cause.message) };
  const words = api({ response: Word, logger, query: v.object({ word: v.optional(v.string()) }) }, ({ query }) =>
    query.word ? query : theirs.sse([{ word: 1 }]),
  );
  for (let call = 0; call < 50; call++) assert.equal((await ours.invoke(words, { url: '/?word=a' })).status, 200);
  assert.equal((await ours.invoke(words)).status, 500);
  assert.match(logged[0], /word \(type\)/);
  assert.equal(
    (await answer({ response: Word }, () => theirs.sse([{ word: 'a', cost: 1 }]))).body,
    'data: {"word":"a"}\n\n',
  );

  const isMine = theirs.defineRule({
    name: 'mine',
    message: 'is not yours',
    test: (id, _, { user }) => id === user.id,
  });
  const owned = api({ auth: () => undefined, body: v.pipe(v.number(), isMine()) }, () => 1);
  const statuses = [1, 2].map(async (id) => (await theirs.invoke(owned, { body: 1, user: { id } })).status);
  assert.deepEqual(await Promise.all(statuses), [200, 400]);

  const body = new FormData();
  body.set('file', new File(['GIF89a......'], 'a.gif'));
  const Picture = v.object({ file: v.pipe(v.file(), theirs.upload({ types: ['image/gif'] })) });
  assert.equal((await answer({ consumes: [ours.multipart()], body: Picture }, () => 1, { body })).status, 200);
}
