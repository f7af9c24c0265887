// The groups that the tests of src/groups share.
import { createApi, defineGroups } from 'lambda-gate';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { expect } from 'vitest';
import { brief } from './ways.ts';

export const g = defineGroups({
  create: {},
  update: {},
  patch: { extends: ['update'], partial: true },
  ownPatch: { extends: ['patch'] },
  admin: {},
  view: { strip: true },
  signUp: { extends: ['create'], followedBy: ['cached', 'stored'] },
  invite: { extends: ['signUp'] },
  cached: {},
  stored: {},
});
export const api = createApi({ groups: g });

/** The output, or the errors in short. A contract and plain valibot must agree on it. */
export async function judge(model, group, body) {
  const answer = (
    await invoke(
      api({ body: model, group }, (input) => input.body),
      { body: JSON.stringify(body) },
    )
  ).body;
  const plain = await v.safeParseAsync(g.resolve(model, group), body);
  expect(plain.success ? plain.output : plain.issues.length).toEqual(answer.errors?.length ?? answer.data);
  return brief(answer.errors) ?? plain.output;
}
