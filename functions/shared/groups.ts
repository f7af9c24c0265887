import { defineGroups } from 'lambda-gate';

export const g = defineGroups({
  create: { followedBy: ['stored'] },
  /** Rules that read the table. They run only on a request that has passed every other rule. */
  stored: {},
  update: {},
  patch: { extends: ['update'], partial: true },
  admin: {},
  adminPatch: { extends: ['patch', 'admin'] },
  import: {},
  view: { strip: true },
});
