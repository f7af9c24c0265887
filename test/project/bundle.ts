// Bundles a program with the built package, as a user's deploy does.
import { execFileSync } from 'node:child_process';
import { build } from 'esbuild';

export const MINIMAL = `
  import { createApi } from 'lambda-gate';
  import * as v from 'valibot';
  export const handler = createApi()({ body: v.object({ name: v.string() }) }, async ({ body }) => body.name);`;

export async function bundle(contents, settings = {}) {
  const options = { bundle: true, minify: true, format: 'esm', platform: 'node', write: false, metafile: true };
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir: '.' },
    // The project's own tsconfig.json would lead to the source.
    tsconfigRaw: {},
    ...options,
    ...settings,
  });
  const inputs = Object.entries(Object.values(metafile.outputs)[0].inputs).filter(
    ([, input]) => input.bytesInOutput > 0,
  );
  return { code: outputFiles[0].text, files: inputs.map(([file]) => file) };
}

/** Runs a program that prints JSON, in a process of its own. */
export async function run(contents, ...flags) {
  const { code } = await bundle(contents);
  return JSON.parse(
    execFileSync(process.execPath, [...flags, '--input-type=module'], { input: code, encoding: 'utf8' }),
  );
}
