// Loads a function's file as the runtime client does, and prints the processor time of that in ms: load.mjs <file>.
const { pathToFileURL } = process.getBuiltinModule('node:url');
const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);
// The runtime client has required this already.
require('node:http');

const file = String(process.argv[2]);
const before = process.cpuUsage();
// It imports a CommonJS file too.
const { createUser } = await import(pathToFileURL(file).href);
const { user, system } = process.cpuUsage(before);
if (typeof createUser !== 'function') throw new Error(`${file} has no createUser.`);
console.log((user + system) / 1000);
