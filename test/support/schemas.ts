// Short ways to put a value through a schema.
import { validate } from 'lambda-gate';
import { invoke } from 'lambda-gate/testing';
import { expect, vi } from 'vitest';
import { api, brief, fakeLogger, ways } from './ways.ts';

export const errorsOf = (schema, value, failFast?) => brief(validate(schema, value, { failFast }).errors);

/** The answer of a handler that returns its body. */
export async function send(contract, body) {
  const handler = api(contract, (input) => input.body);
  return (await invoke(handler, { body })).body;
}

/** The part as the handler gets it, or its errors in short. */
export async function read(part, schema, request, settings?) {
  let seen = 'nothing';
  const handler = api({ [part]: schema, ...settings }, (input) => {
    seen = input[part];
  });
  const { body } = await invoke(handler, request);
  return brief(body.errors) ?? (body.code === 0 ? seen : `${body.status} ${body.detail}`);
}

export const inJson = (schema, text, settings?) => read('body', schema, { body: text }, settings);
export const query = (schema, text, settings?) => read('query', schema, { url: `/?${text}` }, settings);

export function form(schema, text, settings?) {
  const headers = { 'Content-Type': 'application/x-www-form-urlencoded' };
  return read('body', schema, { body: text, headers }, { consumes: ['form'], ...settings });
}

/** The data that a client gets for a result, or the status of a failure. */
export async function answerFor(response, result) {
  const { status, body } = await invoke(api({ response, logger: fakeLogger() }, () => result));
  return status === 200 ? body.data : status;
}

/** A copy of a schema or an action whose own code also refuses what `isBad` says. */
export function stricter(original, isBad) {
  return {
    ...original,
    '~run'(given, config) {
      const dataset = original['~run'](given, config);
      if (dataset.issues || !isBad(dataset.value)) return dataset;
      return { ...dataset, issues: [{ kind: 'validation', type: 'stricter', input: dataset.value, message: 'No.' }] };
    },
  };
}

/** What a definition warns of. Each text is printed once in a process, so it must differ from that of any other test. */
export function warningsOf(define) {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  warn.mockClear();
  define();
  return warn.mock.calls.map(([text]) => text);
}

/** What `read` gives, on which `api`, `api.wrap` and `gate` must agree, at the first request and at later ones. */
export async function readEveryWay(part, schema, request, settings?) {
  const answers = [];
  for (const way of ['api', 'api.wrap', 'gate']) {
    let seen = 'nothing';
    const handler = ways[way]({ [part]: schema, ...settings }, (input) => {
      seen = input[part];
    });
    for (let call = 0; call < 3; call++) answers.push(brief((await invoke(handler, request)).body?.errors) ?? seen);
  }
  for (const answer of answers) expect(answer).toStrictEqual(answers[0]);
  return answers[0];
}
