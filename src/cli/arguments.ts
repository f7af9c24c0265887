// The subcommands and their options: what each takes, and its help.

import { parseArgs } from 'node:util';
import { membersOf } from '../basics/values.ts';
import { Trouble } from './trouble.ts';

const OPTIONS = {
  json: { type: 'boolean', help: 'Print JSON, for programs' },
  markdown: { type: 'boolean', help: 'Print Markdown, for a pull request' },
  out: { type: 'string', short: 'o', value: 'PATH', help: 'Write to this file, in place of standard output' },
  server: { type: 'string', multiple: true, value: 'URL', help: 'Where the routes are served' },
  ignore: { type: 'string', multiple: true, value: 'NAME', help: 'Do not check this function' },
  strict: { type: 'boolean', help: 'Exit with 1 for a warning too' },
  external: { type: 'string', multiple: true, value: 'NAME', help: 'Load this package as it is, without bundling it' },
  help: { type: 'boolean', short: 'h', help: 'Show this help' },
  version: { type: 'boolean', short: 'v', help: 'Show the version' },
} as const;

interface Subcommand {
  operands: string[];
  summary: string;
  details: string;
  /** Besides those that every subcommand has. */
  options: (keyof typeof OPTIONS)[];
  examples: string[];
}

const FILE = `FILE is a TypeScript or JavaScript module that exports handlers, routers or Middy chains with a gate,
alone or in lists and records. Its top-level code runs, but no handler is called.`;

const SUBCOMMANDS = {
  openapi: {
    operands: ['FILE'],
    summary: 'Print the OpenAPI document',
    details: `${FILE}\nIts export \`openapi\` may hold info, servers and schemas. By default, info is from package.json.`,
    options: ['server'],
    examples: ['src/routes.ts --server https://api.example.com --out openapi.json'],
  },
  access: {
    operands: ['FILE'],
    summary: 'Show who may write and who may read each field of each route',
    details: FILE,
    options: ['markdown'],
    examples: ['src/routes.ts', 'src/routes.ts --markdown'],
  },
  snapshot: {
    operands: ['FILE'],
    summary: 'Print the contracts as stable JSON, to commit',
    details: FILE,
    options: [],
    examples: ['src/routes.ts --out contracts.json'],
  },
  diff: {
    operands: ['FILE', 'SNAPSHOT'],
    summary: 'List what breaks a client or a queued message, and what more callers can reach',
    details: `${FILE}\nSNAPSHOT is what \`lambda-gate snapshot\` has printed. Harmless changes exit with 0.`,
    options: ['markdown'],
    examples: ['src/routes.ts contracts.json'],
  },
  check: {
    operands: ['TEMPLATE'],
    summary: "Check a CloudFormation template against its handlers' contracts",
    details: `TEMPLATE is JSON or YAML, from CDK, SAM or Serverless. Each function's file is loaded, with the
template's variables, but no handler is called.`,
    options: ['ignore', 'strict'],
    examples: ['template.yaml', 'cdk.out/Shop.template.json --ignore Legacy'],
  },
} satisfies Record<string, Subcommand>;

export type SubcommandName = keyof typeof SUBCOMMANDS;

const COMMON_OPTIONS = ['json', 'out', 'external', 'help', 'version'] as const;

export type Flags = ReturnType<typeof parse>['values'];

export interface Arguments {
  /** Missing only with `--help` or `--version`. */
  name: SubcommandName | undefined;
  operands: string[];
  flags: Flags;
}

function parse(args: string[]): ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>> {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw misuse(`${String(membersOf(error).message).replace(/\.\s.*/s, '')}.`);
  }
}

function misuse(message: string, name?: string): Trouble {
  return new Trouble(`${message}\nFor help, run: lambda-gate ${name ? `${name} ` : ''}--help`);
}

function isSubcommand(name: string): name is SubcommandName {
  return Object.hasOwn(SUBCOMMANDS, name);
}

export function readArguments(args: string[]): Arguments {
  const { values: flags, positionals } = parse(args);
  if (positionals[0] === 'help') return readArguments([...positionals.slice(1), '--help']);
  const [name, ...operands] = positionals;
  const names = Object.keys(SUBCOMMANDS).join(', ');
  if (name !== undefined && !isSubcommand(name)) throw misuse(`There is no command "${name}". Use one of ${names}.`);
  if (flags.help || flags.version) return { name, operands, flags };
  if (!name) throw misuse(`Name a command: ${names}.`);

  const subcommand: Subcommand = SUBCOMMANDS[name];
  const known: string[] = [...subcommand.options, ...COMMON_OPTIONS];
  const stray = Object.keys(flags).find((flag) => !known.includes(flag));
  if (stray) throw misuse(`${name} has no option --${stray}.`, name);
  if (flags.json && flags.markdown) throw misuse('Give either --json or --markdown.', name);
  if (operands.length !== subcommand.operands.length) throw misuse(`Write: lambda-gate ${usageOf(name)}`, name);
  return { name, operands, flags };
}

function usageOf(name: SubcommandName): string {
  return [name, ...SUBCOMMANDS[name].operands].join(' ');
}

function section(title: string, rows: string[][]): string {
  const width = Math.max(...rows.map(([first = '']) => first.length));
  const lines = rows.map(([first = '', second = '']) => `  ${first.padEnd(width)}  ${second}`.trimEnd());
  return [`${title}:`, ...lines].join('\n');
}

function optionRow(name: keyof typeof OPTIONS): string[] {
  const { short, value, help }: { short?: string; value?: string; help: string } = OPTIONS[name];
  return [`${short ? `-${short},` : '   '} --${name} ${value ?? ''}`, help];
}

const EXIT_CODES = [
  ['0', 'Nothing was found'],
  ['1', 'There is a finding'],
  ['2', 'The arguments are wrong, a file cannot be read or loaded, or nothing could be checked'],
];

export function helpFor(name: SubcommandName | undefined): string {
  const names = name ? [name] : Object.keys(SUBCOMMANDS).filter(isSubcommand);
  const commands = names.map((each) => [usageOf(each), SUBCOMMANDS[each].summary]);
  const examples = names.flatMap((each) => SUBCOMMANDS[each].examples.map((rest) => [`lambda-gate ${each} ${rest}`]));
  const sections = [
    `Usage: lambda-gate ${name ? usageOf(name) : 'COMMAND'} [options]`,
    ...(name ? [`${SUBCOMMANDS[name].summary}.`, SUBCOMMANDS[name].details] : [section('Commands', commands), FILE]),
    section('Options', [...(name ? SUBCOMMANDS[name].options : []), ...COMMON_OPTIONS].map(optionRow)),
    section('Examples', examples),
    section('Exit codes', EXIT_CODES),
  ];
  return `${sections.join('\n\n')}\n`;
}
