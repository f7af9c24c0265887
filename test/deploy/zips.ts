// Unpacks each deployed zip where no node_modules or package.json of the project is in reach, and runs it.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { LOCAL_SECRETS } from '../../scripts/local/secrets.ts';
import { SEEDED_PASSWORD } from '../../scripts/local/seed.ts';
import { assertAnswer, type Fixture } from './fixtures.ts';
import type { Moto } from './moto.ts';
import { check } from './report.ts';
import { runFunction } from './runtime.ts';
import { TEMPORARY } from './sandbox.ts';
import { deployedName, zipOf } from './service.ts';

const LOCAL_ONLY = ['dynalite', SEEDED_PASSWORD, ...Object.values(LOCAL_SECRETS)];

export async function checkZip(moto: Moto, client: string, name: string, fixtures: Fixture[]): Promise<void> {
  const configuration = await moto.lambda.getFunctionConfiguration({ FunctionName: deployedName(name) });
  const folder = join(TEMPORARY, `task-${name}`);
  execFileSync('unzip', ['-q', zipOf(name), '-d', folder], { timeout: 60_000 });

  await check(`${name}: the zip is the deployed one, and holds neither dynalite nor a local secret`, () => {
    const hash = createHash('sha256').update(readFileSync(zipOf(name)));
    assert.equal(hash.digest('base64'), configuration.CodeSha256);
    assert.deepEqual(localWordsIn(folder), []);
  });

  let answers: unknown[] = [];
  const ran = await check(`${name}: it runs under aws-lambda-ric on ${configuration.Runtime}`, async () => {
    assert.equal(`nodejs${Number.parseInt(process.versions.node, 10)}.x`, configuration.Runtime);
    const events = fixtures.map(({ event }) => event);
    answers = await runFunction({ client, folder, configuration, endpoint: moto.url }, events);
  });
  if (!ran) return;
  for (const [index, fixture] of fixtures.entries()) {
    await check(`${name}: ${fixture.file} gets its answer`, () => assertAnswer(answers[index], fixture));
  }
}

function localWordsIn(folder: string): string[] {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return files.flatMap(({ parentPath, name }) => {
    const path = join(parentPath, name);
    const text = `${path.slice(folder.length)}\n${readFileSync(path, 'utf8')}`.toLowerCase();
    return LOCAL_ONLY.filter((word) => text.includes(word.toLowerCase())).map((word) => `${word} in ${name}`);
  });
}
