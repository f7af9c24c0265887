// A figure counts only for a handler that gives the right answers.
import assert from 'node:assert/strict';
import { pathToFileURL } from 'node:url';
import { CONTENDERS, type Id, NAMES } from './contenders.ts';
import { bundleOf } from './files.ts';
import { type Answer, context, type Handler, httpEvent } from './lambda.ts';
import { BROKEN_RULES, KB, order, type Work } from './orders.ts';

export function checkAnswer(id: Id, work: Work, answer: Answer): void {
  const message = `${NAMES[id]}, with the errors ${JSON.stringify(work.errors)}, answered ${JSON.stringify(answer)}`;
  assert.equal(answer.statusCode, work.errors.length > 0 ? 400 : 201, message);
  const body = JSON.parse(answer.body);
  if (work.errors.length === 0) {
    const { customer, items } = JSON.parse(work.body);
    assert.deepEqual(body, { code: 0, message: 'OK', data: { email: customer.email, items: items.length } }, message);
    return;
  }
  assert.equal(body.errors.length, work.errors.length, message);
  for (const [index, [path]] of work.errors.entries()) {
    // Each library writes a path in its own way, but all of them name its keys.
    for (const key of path.split('.')) assert.ok(JSON.stringify(body.errors[index]).includes(key), message);
  }
}

async function load(id: Id): Promise<(body: string) => Promise<Answer>> {
  const { handler }: { handler: Handler } = await import(pathToFileURL(bundleOf(id)).href);
  return (body) => handler(httpEvent(body), context);
}

export async function checkRules(): Promise<void> {
  const broken = BROKEN_RULES.map((change) => order(KB, [change]));
  // The large order has lambda-gate compile its model, so the rules are tried both before and after that.
  const works = [order(KB), ...broken, order(100 * KB), ...broken];
  for (const id of [...CONTENDERS.filter((id) => id !== 'floor'), 'grouped'] as const) {
    const call = await load(id);
    for (const work of works) checkAnswer(id, work, await call(work.body));
  }
  const minimal = await load('minimal');
  assert.equal((await minimal('{"name":"world"}')).statusCode, 200);
  assert.equal((await minimal('{}')).statusCode, 400);
}
