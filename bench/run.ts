// npm run bench                       every row
// npm run bench -- --only 1kb,first   some rows
// npm run bench -- --write            every row, then the tables and the chart of docs/performance.md
import { parseArgs } from 'node:util';
import { bundle } from './bundle.ts';
import { chart } from './chart.ts';
import { checkRules } from './check.ts';
import { pageAround, writeDocs } from './docs.ts';
import { installPeers } from './install.ts';
import { type Key, MEASURES, type Results } from './measures.ts';
import { report } from './report.ts';

const { only, write } = parseArgs({ options: { only: { type: 'string' }, write: { type: 'boolean' } } }).values;

const known = [...new Set(Object.values(MEASURES).map(({ row }) => row))];
const rows = only?.split(',') ?? known;
const unknown = rows.find((row) => !known.includes(row));
if (unknown !== undefined) throw new Error(`There is no row "${unknown}". Choose from ${known.join(',')}.`);
if (write && only) throw new Error('--write needs every row. Leave out --only.');
// A page with no place for the results should fail now, not minutes from now.
if (write) pageAround();

installPeers();
await bundle();
await checkRules();

const results: Results = new Map();
for (const key of Object.keys(MEASURES) as Key[]) {
  const { row, title, take } = MEASURES[key];
  if (!rows.includes(row)) continue;
  console.error(`Measuring: ${title}`);
  results.set(key, await take());
}

const text = report(results);
console.log(`\n${text}`);
if (write) writeDocs(text, chart(results));
