// A stand-in for SSM. The local secrets live here, which no function imports, so no zip can hold them.
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { type Listening, listen } from './loopback.ts';

export const SECRETS_PATH = '/local';

/** The fixtures' tokens and signatures are made with these. */
export const LOCAL_SECRETS = {
  'token-secret': 'local-token-secret-that-is-public-in-git',
  'webhook-secret': 'local-webhook-secret-that-is-public-in-git',
};

/** Answers `GetParameter`, from values by their full names. */
export function startSecrets(
  parameters: Record<string, string> = Object.fromEntries(
    Object.entries(LOCAL_SECRETS).map(([name, value]) => [`${SECRETS_PATH}/${name}`, value]),
  ),
): Promise<Listening> {
  return listen(
    createServer(async (request, response) => {
      const asked = (await json(request).catch(() => null)) as { Name?: string } | null;
      const Value = Object.entries(parameters).find(([name]) => name === asked?.Name)?.[1];
      response.writeHead(Value === undefined ? 400 : 200, { 'Content-Type': 'application/x-amz-json-1.1' });
      response.end(JSON.stringify(Value === undefined ? { __type: 'ParameterNotFound' } : { Parameter: { Value } }));
    }),
  );
}
