// `lambda-gate/serverless`: a Serverless Framework plugin that stops a deploy whose service and contracts disagree.
import { findingsFor } from './findings.ts';
import { loadNeeds } from './load.ts';
import { ignoredIn, nodeFunctions, type Serverless, type Utilities } from './service.ts';
import { triggersOf } from './triggers.ts';

const SETTINGS = {
  type: 'object',
  properties: { ignore: { type: 'array', items: { type: 'string' } } },
  additionalProperties: false,
};

/**
 * Checks each function's events against its contract, before `sls package` and `sls deploy`, and in `sls gate check`.
 *
 * @example
 * plugins:
 *   - lambda-gate/serverless
 */
export default class GatePlugin {
  readonly commands: Record<string, unknown>;
  readonly hooks: Record<string, () => Promise<void>>;

  constructor(serverless: Serverless, options: { function?: string }, { log }: Utilities) {
    serverless.configSchemaHandler.defineCustomProperties({ properties: { lambdaGate: SETTINGS } });
    this.commands = {
      gate: {
        type: 'container',
        commands: { check: { usage: "Check the functions' events against their contracts", lifecycleEvents: ['run'] } },
      },
    };
    const all = (): string[] => nodeFunctions(serverless.service);
    this.hooks = {
      'gate:check:run': async () => log.notice(await check(serverless, all(), log)),
      'after:package:initialize': async () => log.info(await check(serverless, all(), log)),
      'before:deploy:function:initialize': async () =>
        log.info(
          await check(
            serverless,
            all().filter((name) => name === options.function),
            log,
          ),
        ),
    };
  }
}

/** Logs the warnings, and throws the errors as one. It gives a summary of what was checked. */
async function check(serverless: Serverless, names: string[], log: Utilities['log']): Promise<string> {
  const { service } = serverless;
  const ignored = ignoredIn(service);
  const loaded = await loadNeeds(
    serverless,
    names.filter((name) => !ignored.includes(name)),
  );

  const errors: string[] = [];
  const checked: string[] = [];
  for (const [name, { needs, failure }] of loaded) {
    if (failure) log.warning(`${name} is not checked against its contract, because it cannot be loaded: ${failure}`);
    if (!needs) continue;
    checked.push(name);
    for (const { isWarning, text } of findingsFor(needs, triggersOf(serverless, name))) {
      if (isWarning) log.warning(`${name}: ${text}`);
      else errors.push(`- ${name}: ${text}`);
    }
  }
  if (errors.length > 0) {
    const report = ['The service and its contracts disagree.', ...errors].join('\n\n');
    throw new serverless.classes.Error(report, 'LAMBDA_GATE_CHECK_FAILED');
  }

  const others = Object.keys(service.functions).filter((name) => !checked.includes(name));
  const agree =
    checked.length === 1
      ? '1 function agrees with its contract.'
      : `${checked.length} functions agree with their contracts.`;
  return others.length > 0 ? `${agree} Not checked: ${others.join(', ')}.` : agree;
}
