// Loads a function's file as the runtime client does, and prints the processor time of that in ms: load.mjs <file>.
const { pathToFileURL } = process.getBuiltinModule('node:url');
const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);
// The runtime client has required this already.
require('node:http');

const file = String(process.argv[2]);
const before = process.cpuUsage();
const { createUser } = file.endsWith('.mjs') ? await import(pathToFileURL(file).href) : require(file);
const { user, system } = process.cpuUsage(before);
if (typeof createUser !== 'function') throw new Error(`${file} has no createUser.`);
console.log((user + system) / 1000);
