// Middy's docs advise compiling a JSON Schema in the build, which keeps Ajv itself out of the bundle.
import type { Plugin } from 'esbuild';
import { OrderEvent, RouteEvent, Rows } from './models/json-schema.ts';

// Middy's defaults always coerce types. That lets through what the others refuse, so only the route, for its path and query, gets it here.
const VALIDATORS: Record<string, [schema: object, options: object]> = {
  'precompiled:order-event': [OrderEvent, {}],
  'precompiled:route-event': [RouteEvent, { coerceTypes: true }],
  'precompiled:rows': [Rows, { removeAdditional: true }],
};

async function validatorSource(name: string): Promise<string> {
  const [schema, options] = VALIDATORS[name] ?? [{}];
  // Imported late: on a first run, the peers are not installed yet when this module loads.
  const { Ajv2020 } = await import('ajv/dist/2020.js');
  const { default: standalone } = await import('ajv/dist/standalone/index.js');
  const { default: formats } = await import('ajv-formats');
  const ajv = new Ajv2020({ strict: true, allErrors: true, code: { source: true, esm: true }, ...options });
  formats.default(ajv);
  return standalone.default(ajv, ajv.compile(schema));
}

export const precompile: Plugin = {
  name: 'precompile',
  setup(build) {
    build.onResolve({ filter: /^precompiled:/ }, ({ path }) => ({ path, namespace: 'ajv' }));
    build.onLoad({ filter: /./, namespace: 'ajv' }, async ({ path }) => ({
      contents: await validatorSource(path),
      resolveDir: import.meta.dirname,
    }));
  },
};
