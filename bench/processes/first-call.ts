// Loads a bundle and calls it once: first-call.mjs <bundle> <event file>.
import { type Answer, context, type Handler } from '../lambda.ts';

export interface FirstCall {
  peakBytes: number;
  answer: Answer;
}

// Node has these loaded at start. An `import` of them would prepare their ESM form, which a bundle should pay for.
const { existsSync, readFileSync } = process.getBuiltinModule('node:fs');
const { pathToFileURL } = process.getBuiltinModule('node:url');

function peakBytes(): number {
  // On Linux, maxRSS starts from the size of the parent process.
  if (!existsSync('/proc/self/status')) return process.resourceUsage().maxRSS * 1024;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))?.[1]) * 1024;
}

const [bundle, eventFile] = process.argv.slice(2) as [string, string];
const url = pathToFileURL(bundle).href;
const event = JSON.parse(readFileSync(eventFile, 'utf8'));

const { handler }: { handler: Handler } = await import(url);
const answer = await handler(event, context);

const result: FirstCall = { peakBytes: peakBytes(), answer };
console.log(JSON.stringify(result));
