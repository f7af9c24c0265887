// A response whose body is written already: text, bytes or a stream. JSON in it still goes through the status's schema.

import { parseJson } from '../basics/json-parser.ts';
import { isJson } from '../basics/json-syntax.ts';
import { andThen, type MaybePromise } from '../basics/promises.ts';
import { membersOf } from '../basics/values.ts';
import { isEnvelope } from '../http/envelope.ts';
import { headerOf } from '../http/headers.ts';
import { type LambdaResponse, withoutBody } from '../http/response.ts';
import { invalidResponse } from '../problems/builtin.ts';
import { checkedData, checkedEnvelope, jsonOf, schemaFor } from './data.ts';
import { inEnvelope } from './envelope.ts';
import type { HttpCall } from './http-call.ts';
import { collectBody, readyToSend } from './streamed-body.ts';

const JSON_TYPE = /json\s*(;|$)/i;

/** `new Response(JSON.stringify(row))` calls itself plain text, and so does a server that guesses its types. */
const VAGUE_TYPE = /^(text\/plain\s*(;\s*charset="?utf-8"?)?)?$/i;

/** `isOwn` is for the response of an existing handler, whose JSON `rewrap` puts into the envelope. */
export function fromContent(call: HttpCall, response: LambdaResponse, isOwn = false): MaybePromise<LambdaResponse> {
  const { envelope, answers } = call.plan;
  const { statusCode, body, isBase64Encoded } = response;
  const type = headerOf(response, 'content-type') ?? '';
  const isSuccess = statusCode < 300;
  const declared = schemaFor(call, statusCode);
  const saysJson = JSON_TYPE.test(type);
  const mayBeJson = saysJson || VAGUE_TYPE.test(type);
  const isChecked = mayBeJson && (declared !== undefined || answers.successes.length > 0);
  // Lines of JSON are also one JSON text whenever there is only one line.
  const isJsonText = typeof body === 'string' && !isBase64Encoded && (saysJson || !type) && !/ndjson/i.test(type);
  const rewraps = isOwn && isSuccess && envelope.enabled && envelope.rewrap === true && isJsonText;
  if (!isChecked && !rewraps && !(mayBeJson && call.etag)) return readyToSend(call, response, isOwn);

  return andThen(collectBody(call, response), (whole) => {
    const text = textOf(whole);
    if (!((saysJson || rewraps || /^[[{]/.test(text)) && isJson(text))) {
      if (!declared || !saysJson || text === '') return whole;
      throw invalidResponse(new TypeError('The response says that it is JSON, but it is not.'));
    }
    const data = parseExactly(text);
    // Text that is not wrapped here may come from an inner contract, which has wrapped it.
    const mayBeInner = isOwn && !rewraps && membersOf(data)[envelope.keys.code] === envelope.code;
    const isWrapped = isSuccess && (envelope.keepWrapped || mayBeInner) && isEnvelope(envelope, data, isOwn);
    const checked = isWrapped
      ? checkedEnvelope(call, statusCode, data, 'json')
      : checkedData(call, statusCode, data, 'json');
    return andThen(checked, (output) => {
      const isUnchanged = !isChecked || (!declared && output === data);
      if (isUnchanged && (isWrapped || !rewraps)) return whole;
      const json = isUnchanged ? text : jsonOf(output);
      return rewraps && !isWrapped
        ? inEnvelope(call, withoutBody(whole), { json })
        : { ...withoutBody(whole), body: json };
    });
  });
}

function textOf({ body, isBase64Encoded }: LambdaResponse): string {
  const text = String(body ?? '');
  return (isBase64Encoded ? Buffer.from(text, 'base64').toString() : text).trim();
}

/** An integer that a number would round becomes a bigint. Any with under 16 digits is safe. */
function parseExactly(json: string): unknown {
  if (!/\d{16}/.test(json)) return parseJson(json);
  return JSON.parse(json, (_key, value: unknown, { source = '' }: { source?: string } = {}) =>
    /^-?\d{16,}$/.test(source) && String(value) !== source ? BigInt(source) : value,
  );
}
