/** A variable that serverless.yml sets. It is read on use, so that a handler can be imported without it. */
export function setting(name: 'TABLE_NAME' | 'SECRETS_PATH'): string {
  const value = process.env[name];
  if (!value)
    throw new Error(`The environment variable ${name} is not set. See provider.environment in serverless.yml.`);
  return value;
}
