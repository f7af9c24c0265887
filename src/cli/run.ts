// One run of the command, from its arguments to its exit code.

import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { membersOf } from '../basics/values.ts';
import { printable } from '../compat/text.ts';
import { type Arguments, helpFor, readArguments } from './arguments.ts';
import { runOnContracts } from './contracts.ts';
import { type Output, painter } from './output.ts';
import { readText, Trouble } from './trouble.ts';

interface Stream {
  write(text: string): unknown;
  /** Only a terminal has it. It heeds `NO_COLOR` and `TERM`. */
  hasColors?(): boolean;
}

export async function run(args: string[], { stdout, stderr }: { stdout: Stream; stderr: Stream }): Promise<0 | 1 | 2> {
  try {
    const given = readArguments(args);
    const { out } = given.flags;
    const { text, hasFindings, trouble } = await outputOf(given, !out && stdout.hasColors?.() === true);
    if (!out) stdout.write(text);
    else if (text) writeTo(out, text);
    if (trouble) throw new Trouble(trouble);
    return hasFindings ? 1 : 0;
  } catch (error) {
    const message = error instanceof Trouble ? error.message : String(membersOf(error).stack);
    stderr.write(
      `${painter(stderr.hasColors?.() === true)('red', 'lambda-gate:')} ${message.split('\n').map(printable).join('\n')}\n`,
    );
    return 2;
  }
}

async function outputOf({ name, operands, flags }: Arguments, hasColour: boolean): Promise<Output> {
  if (flags.version)
    return { text: `${JSON.parse(readText(join(import.meta.dirname, '../../package.json'))).version}\n` };
  if (flags.help || !name) return { text: helpFor(name) };
  const [file = '', snapshot] = operands;
  if (name !== 'check') return runOnContracts(file, { name, flags, hasColour }, snapshot);
  // The other subcommands need not wait for the YAML parser to load.
  const { runCheck } = await import('./check.ts');
  return runCheck(file, flags, painter(hasColour));
}

function writeTo(file: string, text: string): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
  } catch (error) {
    throw new Trouble(`${file} cannot be written: ${membersOf(error).message}`);
  }
}
