// The build replaces this file with a copy of the package, which imports nothing. As a dependency, the package would
// ask for a recent valibot as its peer, and npm would then refuse every older one that this library works with.
export { type JsonSchema, toJsonSchema } from '@valibot/to-json-schema';
