// Middy's docs advise compiling a JSON Schema in the build, which keeps Ajv itself out of the bundle.
import type { Plugin } from 'esbuild';
import { OrderEvent } from './models/json-schema.ts';

async function validatorSource(): Promise<string> {
  // Imported late: on a first run, the peers are not installed yet when this module loads.
  const { Ajv2020 } = await import('ajv/dist/2020.js');
  const { default: standalone } = await import('ajv/dist/standalone/index.js');
  const { default: formats } = await import('ajv-formats');
  // Middy's defaults also coerce types, which would let through what the other contenders refuse.
  const ajv = new Ajv2020({ strict: true, allErrors: true, code: { source: true, esm: true } });
  formats.default(ajv);
  return standalone.default(ajv, ajv.compile(OrderEvent));
}

export const precompile: Plugin = {
  name: 'precompile',
  setup(build) {
    build.onResolve({ filter: /^precompiled:order-event$/ }, ({ path }) => ({ path, namespace: 'ajv' }));
    build.onLoad({ filter: /./, namespace: 'ajv' }, async () => ({
      contents: await validatorSource(),
      resolveDir: import.meta.dirname,
    }));
  },
};
