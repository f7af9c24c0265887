// One function, run once for each case: limits-function.mjs <way> <handler> <event file>. It prints what it measured.
import { existsSync, readFileSync } from 'node:fs';
import middy from '@middy/core';
import { createApi, defineGroups } from 'lambda-gate';
import { multipart, upload } from 'lambda-gate/files';
import { de, en } from 'lambda-gate/locales';
import { gate } from 'lambda-gate/middy';
import { commaList } from 'lambda-gate/rules';
import * as v from 'valibot';

const Item = v.object({
  sku: v.pipe(v.string(), v.regex(/^[A-Z]{3}-\d+$/)),
  name: v.pipe(v.string(), v.minLength(1), v.maxLength(100)),
  quantity: v.pipe(v.number(), v.integer(), v.minValue(1)),
  price: v.pipe(v.number(), v.minValue(0)),
});
const next = v.lazy(() => Tree);
const Tree = v.union([v.null(), v.array(next), v.object({ next, a: v.number() }), v.object({ next, b: v.number() })]);

const Waiting = v.pipeAsync(
  v.array(v.lazy(() => Waiting)),
  v.checkAsync(async () => true),
);

const Sound = v.pipe(v.file(), upload({ types: ['audio/*'] }));

const Numbers = v.object({ a: v.optional(v.array(v.number())) });

const g = defineGroups({ member: {}, admin: {} });
const tagged = (next) => ['a', 'b'].map((k) => v.object({ k: v.literal(k), at: v.optional(v.date()), next }));
const Tagged = v.variant('k', tagged(v.optional(v.lazy(() => Tagged))));
const Records = v.record(v.string(), v.union([v.string(), v.lazy(() => Records)]));
const either = v.lazy(() => Either);
const Either = v.union([v.string(), v.object({ b: either }), v.record(v.string(), either)]);
const filter = v.lazy(() => Filter);
const Filter = v.union([v.object({ and: v.array(filter) }), v.object({ not: filter }), v.object({})]);
const Merged = v.intersect([
  v.object({ next: v.optional(v.lazy(() => Merged)), list: v.optional(v.array(v.object({}))) }),
  v.looseObject({}),
]);
const Sealed = v.union([
  v.object({
    next: v.optional(v.lazy(() => Sealed)),
    list: v.optional(v.array(v.lazy(() => Sealed))),
    a: v.number(),
    role: g.only('admin', v.string()),
  }),
  v.unknown(),
]);
/** The body passes and is refused only by `check`, so that all the work is done. */
const refusedLast = (contract) => ({
  ...contract,
  check: ({ query }) => (query.refuse ? [{ field: 'a', message: 'No.' }] : []),
});

/** Each with a request that it serves. */
const FUNCTIONS = {
  items: [{ body: v.array(Item) }, '[]'],
  strict: [{ body: v.strictObject({}) }, '{}'],
  record: [{ body: v.record(v.string(), v.string()) }, '{}'],
  tree: [{ body: Tree }, 'null'],
  waiting: [{ body: Waiting }, '[]'],
  wrappedTree: [{ body: v.message(Tree, 'No.') }, 'null'],
  wrappedVariant: [{ body: v.message(Tagged, 'No.') }, '{"k":"a"}'],
  wrappedDates: [{ body: v.message(v.array(v.date()), 'No.') }, '[]'],
  records: [refusedLast({ consumes: ['json', 'form'], body: Records }), '{}'],
  either: [refusedLast({ consumes: ['json', 'form'], body: Either }), '{}'],
  filter: [refusedLast({ body: Filter }), '{}'],
  merged: [refusedLast({ body: Merged }), '{}'],
  sealed: [refusedLast({ groups: g, group: 'member', body: Sealed }), '{}'],
  ids: [refusedLast({ body: v.array(v.bigint()) }), '[]'],
  times: [refusedLast({ timeZone: 'Europe/Berlin', body: v.array(v.date()) }), '[]'],
  fields: [{ consumes: ['json', 'form', multipart()], body: v.object({ a: v.optional(v.string()) }) }, '{}'],
  parts: [{ consumes: ['json', multipart()], body: v.object({ a: v.array(v.union([Item, Sound])) }) }, '{"a":[]}'],
  commas: [{ consumes: ['json', 'form'], body: v.record(v.string(), commaList(v.number())) }, '{}'],
  short: [{ consumes: ['json', 'form'], body: v.object({ a: v.pipe(v.string(), v.maxLength(9)) }) }, '{"a":"a"}'],
  texts: [{ locales: [en, de], query: Numbers, headers: Numbers, cookies: Numbers, body: v.object({}) }, '{}'],
  query: [{ query: v.object({ a: v.optional(v.array(v.number())) }) }, null],
};

const [way, name, eventFile, memoryLimitInMB] = process.argv.slice(2);
const [contract, goodBody] = FUNCTIONS[name];
const handler = {
  api: () => createApi()(contract, async () => 1),
  wrap: () => createApi().wrap(contract, async () => 1),
  gate: () => middy(async () => 1).use(gate(contract)),
}[way]();
const context = { awsRequestId: 'r1', memoryLimitInMB, getRemainingTimeInMillis: () => 30_000 };

function peakBytes() {
  // On Linux, maxRSS starts from the size of the parent process.
  if (!existsSync('/proc/self/status')) return process.resourceUsage().maxRSS * 1024;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]) * 1024;
}

const event = JSON.parse(readFileSync(eventFile, 'utf8'));
const calls = Number(process.env.CALLS ?? 1);
const times = [];
let response = {};
for (let call = 0; call < calls; call++) {
  const start = performance.now();
  response = await handler(event, context);
  times.push(performance.now() - start);
}
const after = await handler({ body: goodBody }, context);

console.log(
  JSON.stringify({
    status: response.statusCode,
    detail: JSON.parse(response.body).detail,
    responseBytes: Buffer.byteLength(response.body),
    times,
    nextStatus: after.statusCode,
    peakBytes: peakBytes(),
  }),
);
