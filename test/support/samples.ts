import { existsSync, readdirSync, readFileSync } from 'node:fs';

/** The sample events of Powertools for AWS Lambda (`packages/parser/tests/events`, MIT-0). They are not in this project. */
const folder = process.env.SAMPLE_EVENTS ?? '';

export const NO_SAMPLES =
  !existsSync(folder) && 'set SAMPLE_EVENTS to a folder of the sample events of Powertools for AWS Lambda';

export function sample(name) {
  return JSON.parse(readFileSync(`${folder}/${name}.json`, 'utf8'));
}

export function sampleNames(pattern) {
  return readdirSync(folder).flatMap((file) => (pattern.test(file) ? file.replace('.json', '') : []));
}
