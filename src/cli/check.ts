// `lambda-gate check`.

import { dirname, resolve } from 'node:path';
import { membersOf } from '../basics/values.ts';
import { check } from '../check/index.ts';
import { parseTemplate } from '../check/parse.ts';
import { findingTexts, summaryOf } from '../check/report.ts';
import { Template } from '../check/template.ts';
import type { Flags } from './arguments.ts';
import { jsonText, type Output, type Paint } from './output.ts';
import { readText, Trouble } from './trouble.ts';

export async function runCheck(file: string, flags: Flags, paint: Paint): Promise<Output> {
  const { json, strict, external, ignore = [] } = flags;
  const template = templateIn(file);
  const report = await check(template, {
    // Serverless writes its template into a folder of the service.
    root: resolve(dirname(file), template.isFromServerless ? '..' : '.'),
    build: external && { external },
    isIgnored: (name, id) => ignore.includes(name) || ignore.includes(id),
  });

  const errors = findingTexts(report, 'error');
  const warnings = findingTexts(report, 'warning');
  const hasFindings = errors.length > 0 || (strict === true && warnings.length > 0);
  if (report.checked.length === 0) {
    const reasons = report.unchecked.map((each) => `- ${each.function}: ${each.reason.replaceAll('\n', '\n  ')}`);
    const trouble = [`No function of ${file} was checked.`, ...reasons].join('\n');
    return { text: json ? jsonText(report) : '', trouble };
  }
  const paragraphs = [
    ...errors.map((text) => `${paint('red', 'Error:')} ${text}`),
    ...warnings.map((text) => `${paint('yellow', 'Warning:')} ${text}`),
    paint(hasFindings ? 'bold' : 'green', summaryOf(report)),
  ];
  return { text: json ? jsonText(report) : `${paragraphs.join('\n\n')}\n`, hasFindings };
}

function templateIn(file: string): Template {
  const text = readText(file);
  let template: Template;
  try {
    template = new Template(parseTemplate(text));
  } catch (error) {
    throw new Trouble(`${file} is neither JSON nor YAML: ${membersOf(error).message}`);
  }
  if (template.resources.length > 0) return template;
  throw new Trouble(
    `${file} has no Resources, so it is no CloudFormation template. For a serverless.yml, use the plugin lambda-gate/serverless.`,
  );
}
