import assert from 'node:assert/strict';
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT } from '../../../scripts/local/sls.ts';
import { installCommands } from '../../deploy/install.ts';
import { LAMBDA_FLAGS, node, run, TEMPORARY, tarball, write } from '../projects.ts';

const page = readFileSync(join(PROJECT, 'docs/start.md'), 'utf8');

/** A block is a file if the line above names one, else commands, else what the last command must have printed. */
const BLOCK = /^(?:`(?<file>[^`\n]+)`:\n\n)?```(?<language>\w+)\n(?<text>.*?)^```$/gms;

function checkAnswer(printed, shown) {
  const response = JSON.parse(printed);
  if ('statusCode' in shown) return assert.deepEqual({ statusCode: response.statusCode, body: response.body }, shown);
  const { requestId, ...problem } = JSON.parse(response.body);
  assert.deepEqual([response.statusCode, typeof requestId, problem], [shown.status, 'string', shown]);
}

export const start = {
  async 'docs/start.md, followed to the letter, gives its answers and a zip that runs'() {
    const folder = join(TEMPORARY, 'hello');
    mkdirSync(folder);
    const shell = async (commands) => run(folder, 'env', `LAMBDA_GATE=${await tarball()}`, 'sh', '-ec', commands);
    let printed = '';
    let answers = 0;
    for (const { groups } of page.matchAll(BLOCK)) {
      if (groups.file) write(folder, { [groups.file]: groups.text });
      else if (groups.language === 'sh') printed = await shell(groups.text);
      else {
        checkAnswer(printed, JSON.parse(groups.text));
        answers++;
      }
    }
    assert.equal(answers, 2);

    // Away from the project's node_modules, as on Lambda.
    const unzipped = join(TEMPORARY, 'hello-zip');
    mkdirSync(unzipped);
    installCommands({ unzip: 'unzip' });
    await run(unzipped, 'unzip', join(folder, /The zip is `(.*?)`/.exec(page)[1]));
    const event = readFileSync(join(folder, 'valid.json'), 'utf8');
    const call = `require('./src/users.js').createUser(${event}).then(({ statusCode }) => console.log(statusCode))`;
    assert.equal(await node(unzipped, ...LAMBDA_FLAGS, '-e', call), '201\n');

    const service = readFileSync(join(folder, 'serverless.yml'), 'utf8');
    write(folder, { 'serverless.yml': service.replace('POST /users', 'PUT /users') });
    await assert.rejects(shell('npx sls package'), /Write: - httpApi: POST \/users/);
  },
};
