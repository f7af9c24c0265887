// Secrets come only from SSM. There is no default here: a local run talks to a stand-in, scripts/local/secrets.ts.
import { GetParameterCommand, SSMClient } from '@aws-sdk/client-ssm';
import { Problem } from 'lambda-gate';
import { setting } from './environment.ts';

type SecretName = 'token-secret' | 'webhook-secret';

const MIN_LENGTH = 32;
const client = new SSMClient({
  requestHandler: { connectionTimeout: 1000, requestTimeout: 3000, throwOnRequestTimeout: true },
});
const fetched = new Map<SecretName, Promise<string>>();

/** Fetched once for each execution environment, and again only after a failure. */
export function secret(name: SecretName): Promise<string> {
  const value =
    fetched.get(name) ??
    fetchSecret(name).catch((cause: unknown) => {
      fetched.delete(name);
      throw new Problem(503, undefined, { cause });
    });
  fetched.set(name, value);
  return value;
}

async function fetchSecret(name: SecretName): Promise<string> {
  const Name = `${setting('SECRETS_PATH')}/${name}`;
  const { Parameter } = await client.send(new GetParameterCommand({ Name, WithDecryption: true }));
  const value = Parameter?.Value ?? '';
  if (value.length < MIN_LENGTH) throw new Error(`The SSM parameter ${Name} needs at least ${MIN_LENGTH} characters.`);
  return value;
}
