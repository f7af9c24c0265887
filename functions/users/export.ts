import { stringify } from 'csv-stringify/sync';
import { respond } from 'lambda-gate';
import { streaming } from 'lambda-gate/stream';
import * as v from 'valibot';
import { adminApi } from '../auth/callers.ts';
import { Role } from './model.ts';
import { pageOfUsers } from './pages.ts';
import type { UserRecord } from './record.ts';

/** `response` does not reach a file, so this list is what keeps the password hash out. */
const COLUMNS: (keyof UserRecord)[] = ['id', 'username', 'email', 'displayName', 'phone', 'role', 'createdAt'];
const PAGE_SIZE = 500;

const CSV = {
  columns: COLUMNS,
  record_delimiter: 'windows',
  // A spreadsheet runs a cell that starts with `=`, `+`, `-` or `@`. After an apostrophe, the cell is text.
  escape_formulas: true,
  // Where a semicolon separates cells, one in a name would otherwise start a new cell.
  quoted_string: true,
} as const;

/** One chunk for each page. The heading waits for the first page, so that a table that cannot be read is a 500. */
async function* csvOfUsers(role: UserRecord['role'] | undefined): AsyncGenerator<string> {
  let cursor: string | undefined;
  do {
    const page = await pageOfUsers({ role }, PAGE_SIZE, cursor);
    const isFirst = cursor === undefined;
    // Without a byte order mark, Excel does not read the file as UTF-8.
    yield stringify(page.users, { ...CSV, header: isFirst, bom: isFirst });
    cursor = page.cursor ?? undefined;
  } while (cursor);
}

export const exportUsers = streaming(
  adminApi(
    {
      route: 'GET /exports/users',
      operationId: 'exportUsers',
      summary: 'Download the users as CSV',
      description:
        'A cell that starts with `=`, `+`, `-` or `@` gets an apostrophe, so that a spreadsheet shows it as text.',
      produces: ['text/csv'],
      query: v.object({ role: v.optional(Role) }),
    },
    ({ query }) => respond.file(csvOfUsers(query.role), { name: 'users.csv', type: 'text/csv; charset=utf-8' }),
  ),
);
