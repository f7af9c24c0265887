// A wrapped handler parses `event.body` itself. That text must not hold what the schema has dropped or replaced.
import { toJson } from '../basics/json-writer.ts';
import { isContainer, isPlainObject, membersOf } from '../basics/values.ts';
import type { HttpCall } from '../handler/http-call.ts';
import { READERS } from '../http/body.ts';
import type { RawEvent } from '../http/event.ts';
import { headerOf, withHeader } from '../http/headers.ts';

/** The event itself, if the schema has taken its body as it was sent. */
export function withCheckedBody({ event, body: sent }: HttpCall, output: unknown): RawEvent {
  if (sent?.value === undefined) return event;
  const { value, gives, reader, jsonText, rewrite } = sent;
  if (rewrite) {
    const bytes = rewrite(output);
    return bytes ? withContent(event, bytes.toString('base64'), true) : event;
  }
  const isForm = reader === READERS.form;
  const checked = gives === 'text' && isContainer(value) ? checkedFields(value, output) : checkedJson(value, output);
  const isWhole = checked === value;
  if (isWhole && !(sent.isRecoded && (jsonText || isForm))) return event;
  if (!reader) return { ...event, body: checked };
  if (jsonText) return withContent(event, isWhole ? jsonText() : toJson(checked, true), false, reader.mediaType);
  if (isForm) return withContent(event, formOf(membersOf(checked)), false, reader.mediaType);
  return typeof checked === 'string' ? withContent(event, checked, false) : event;
}

function withContent(event: RawEvent, body: string, isBase64: boolean, type?: string): RawEvent {
  const length = String(Buffer.byteLength(body, isBase64 ? 'base64' : 'utf8'));
  const headers = { 'content-type': type, 'content-length': length, 'content-encoding': 'identity' };
  let changed: RawEvent = {
    ...event,
    body,
    ['is_base64_encoded' in event ? 'is_base64_encoded' : 'isBase64Encoded']: isBase64,
  };
  for (const [name, text] of Object.entries(headers)) {
    if (text && headerOf(event, name) !== undefined) changed = withHeader(changed, name, text);
  }
  return changed;
}

/** What was sent, if the output holds all of it. Otherwise the output, in which what it does hold keeps its spelling. */
export function checkedJson(sent: unknown, output: unknown): unknown {
  const areLists = Array.isArray(sent) && Array.isArray(output);
  if (!areLists && !(isPlainObject(sent) && isPlainObject(output))) return meansTheSame(sent, output) ? sent : output;
  const after = membersOf(output);
  const changes = Object.entries(membersOf(sent)).map(([key, value]) => {
    if (!Object.hasOwn(after, key)) return { key, checked: undefined, isSame: value === undefined };
    // In a patch, a `null` that clears a key is `undefined` in the output.
    const checked = value === null && after[key] === undefined ? null : checkedJson(value, after[key]);
    return { key, checked, isSame: checked === value };
  });
  if (changes.every(({ isSame }) => isSame)) return sent;
  const merged = { ...after, ...Object.fromEntries(changes.map(({ key, checked }) => [key, checked])) };
  return areLists ? Object.values(merged).slice(0, output.length) : merged;
}

/** The same for a form, whose names spell a path, as `user[name]` does. */
export function checkedFields(sent: object, output: unknown): unknown {
  const entries = Object.entries(sent);
  const checked = entries.flatMap(([name, value]) => {
    const found = valueAt(output, name);
    if (found === undefined) return [];
    const [texts, outputs] = [[value].flat(), [found].flat()];
    // A list may have been written with commas, and a checkbox may have a hidden twin.
    const isSame =
      (typeof found === 'boolean' && texts.every((text) => /^(true|false|on|off|yes|no|[01]?)$/i.test(text))) ||
      String(texts) === String(outputs) ||
      (texts.length === outputs.length && texts.every((text, at) => meansTheSame(text, outputs[at])));
    return [[name, isSame ? value : found]];
  });
  const isAllSame =
    checked.length === entries.length && checked.every(([name, value]) => Reflect.get(sent, name) === value);
  return isAllSame ? sent : Object.fromEntries(checked);
}

function valueAt(output: unknown, name: string): unknown {
  const ownValue = (from: unknown, key: string): unknown =>
    Object.hasOwn(membersOf(from), key) ? membersOf(from)[key] : undefined;
  const keys = [...name.matchAll(/\[([^\]]+)\]|[^.[\]]+/g)].map(([whole, inBrackets]) => inBrackets ?? whole);
  return ownValue(output, name) ?? keys.reduce(ownValue, output);
}

/** Whether the output is what was sent, or only that value in another type. */
function meansTheSame(sent: unknown, output: unknown): boolean {
  if (sent === output) return true;
  // A file may come out as another file, but not as the data in it.
  if (isContainer(sent))
    return [sent, output].every((each) => isContainer(each) && !isPlainObject(each) && !Array.isArray(each));
  if (output instanceof Date)
    return new Date(typeof sent === 'string' ? sent : Number(sent ?? Number.NaN)).getTime() === output.getTime();
  if (typeof output === 'number') return typeof sent === 'string' && Number(sent) === output;
  // A number that JSON has rounded must take its digits from the bigint, if the text is written anew.
  return (typeof output === 'bigint' || typeof output === 'boolean') && String(output) === String(sent);
}

function formOf(fields: Record<string, unknown>): string {
  const pairs = Object.entries(fields).flatMap(([name, values]) =>
    [values].flat().map((value): [string, string] => [name, fieldText(value)]),
  );
  return String(new URLSearchParams(pairs));
}

export function fieldText(value: unknown): string {
  if (isPlainObject(value)) return toJson(value, true);
  return value instanceof Date ? value.toISOString() : String(value ?? '');
}
