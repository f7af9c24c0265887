import { defineGroups } from 'lambda-gate';
import { direct, eventBridge, sns, sqs } from 'lambda-gate/events';
import * as v from 'valibot';
import { expectTypeOf } from 'vitest';

const g = defineGroups({ draft: {}, published: {} });
const Article = v.object({ title: v.string(), text: g.field({ published: v.string() }) });

sqs(
  {
    groups: g,
    body: Article,
    group: {
      oneOf: ['draft', 'published'],
      pick: ({ record, body }) => {
        expectTypeOf(body).toBeUnknown();
        return record.messageAttributes.state?.stringValue === 'draft' ? 'draft' : 'published';
      },
    },
  },
  ({ group, body, signal }) => {
    expectTypeOf(signal).toEqualTypeOf<AbortSignal>();
    if (group === 'published') expectTypeOf(body).toEqualTypeOf<{ title: string; text: string }>();
    else expectTypeOf(body).toEqualTypeOf<{ title: string }>();
  },
);

const title = direct(
  {
    groups: g,
    body: Article,
    group: { oneOf: ['draft', 'published'], pick: async ({ event }) => (event ? 'draft' : 'published') },
  },
  ({ body }) => body.title,
);
expectTypeOf(title).returns.resolves.toBeString();

// @ts-expect-error the name is not in `oneOf`
sns({ groups: g, body: Article, group: { oneOf: ['draft'], pick: () => 'published' } }, () => {});
// @ts-expect-error a grouped model needs a group
eventBridge({ groups: g, body: Article }, () => {});
