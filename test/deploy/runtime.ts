// Runs an unpacked function under aws-lambda-ric, and plays Lambda's Runtime API to it.
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import type { FunctionConfiguration } from '@aws-sdk/client-lambda';
import { listen, NO_AWS } from '../../scripts/local/loopback.ts';
import { start } from './sandbox.ts';

interface Options {
  /** The path of the runtime client's entry. */
  client: string;
  folder: string;
  configuration: FunctionConfiguration;
  /** Where the function's AWS SDK sends its calls. */
  endpoint: string;
}

/** Lambda starts Node with these. Without them, Node loads bundles that Lambda cannot. */
const NODE_FLAGS = ['--no-experimental-require-module', '--no-experimental-detect-module'];

export const REQUEST_ID = 'request-1';

/** The answers to the events, from one process. It rejects if the function fails to load, throws or exits. */
export async function runFunction(options: Options, events: unknown[]): Promise<unknown[]> {
  const { client, folder, configuration } = options;
  const answers: unknown[] = [];
  const done = Promise.withResolvers<unknown[]>();

  const api = await listen(
    createServer(async (request, response) => {
      if (request.url?.endsWith('/runtime/invocation/next')) {
        // Like Lambda, it holds the request open when there is no event.
        if (answers.length === events.length) return done.resolve(answers);
        response.writeHead(200, {
          'Content-Type': 'application/json',
          'Lambda-Runtime-Aws-Request-Id': REQUEST_ID,
          'Lambda-Runtime-Deadline-Ms': Date.now() + Number(configuration.Timeout) * 1000,
          'Lambda-Runtime-Invoked-Function-Arn': configuration.FunctionArn,
        });
        return response.end(JSON.stringify(events[answers.length]));
      }
      const body = await text(request);
      if (request.url?.endsWith(`/runtime/invocation/${REQUEST_ID}/response`)) answers.push(JSON.parse(body));
      else done.reject(new Error(`The runtime client posted to ${request.url}: ${body}`));
      response.writeHead(202).end();
    }),
  );

  const env = environmentOf(options, api.port);
  const child = start(process.execPath, [...NODE_FLAGS, client], { cwd: folder, env, seconds: 90 });
  child.ended.then((ended) => done.reject(new Error(`The runtime client ended (${ended}).\n${child.output()}`)));
  try {
    return await done.promise;
  } finally {
    child.stop();
    await api.close();
  }
}

/** Nothing is inherited, so the function has only what the deploy and Lambda give it. */
function environmentOf({ folder, configuration, endpoint }: Options, port: number): NodeJS.ProcessEnv {
  return {
    ...configuration.Environment?.Variables,
    ...NO_AWS,
    AWS_ENDPOINT_URL: endpoint,
    AWS_EXECUTION_ENV: `AWS_Lambda_${configuration.Runtime}`,
    AWS_LAMBDA_RUNTIME_API: `127.0.0.1:${port}`,
    AWS_LAMBDA_FUNCTION_NAME: configuration.FunctionName,
    AWS_LAMBDA_FUNCTION_VERSION: configuration.Version,
    AWS_LAMBDA_FUNCTION_MEMORY_SIZE: String(configuration.MemorySize),
    AWS_LAMBDA_LOG_GROUP_NAME: `/aws/lambda/${configuration.FunctionName}`,
    AWS_LAMBDA_LOG_STREAM_NAME: 'local',
    LAMBDA_TASK_ROOT: folder,
    _HANDLER: configuration.Handler,
  };
}
