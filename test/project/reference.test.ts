// docs/reference.md lists exactly the options of src/contract/options.ts, each with its default.
import { readFileSync } from 'node:fs';
import { createApi } from 'lambda-gate';
import { expect, test } from 'vitest';
import { checksOf, DEFAULTS, SETTING_NAMES } from '../../src/contract/options.ts';

const sections = readFileSync('docs/reference.md', 'utf8').split(/^#+ /m);

function documented(heading) {
  const rows = sections.find((text) => text.startsWith(heading)).matchAll(/^\| `(\w+)` \| (?:`(.*?)` )?\|/gm);
  return Object.fromEntries([...rows].map(([, name, code]) => [name, code && new Function(`return ${code}`)()]));
}

/** The mistake for an unknown member lists the known ones. */
function membersOf(setting) {
  try {
    createApi({ [setting]: { unknown: 1 } });
  } catch ({ message }) {
    return /Use one of: (.*)\./.exec(message)[1].split(', ');
  }
}

const members = Object.keys(checksOf()).filter((name) => !SETTING_NAMES.includes(name));
// These are kept in another form than they are given in.
const asGiven = {
  envelope: DEFAULTS.envelope.enabled,
  limits: undefined,
  roles: DEFAULTS.roles[0],
  deps: DEFAULTS.deps[0],
  around: DEFAULTS.around[0],
};

test.each([
  ['Contract members', members, DEFAULTS],
  ['Settings', SETTING_NAMES, { ...DEFAULTS, ...asGiven }],
  ['The envelope', membersOf('envelope'), DEFAULTS.envelope],
  ['The limits', membersOf('limits'), DEFAULTS.limits],
])('"%s" has every option, with its default', (heading, names, defaults) => {
  expect(documented(heading)).toStrictEqual(Object.fromEntries(names.map((name) => [name, defaults[name]])));
});
