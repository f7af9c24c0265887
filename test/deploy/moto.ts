// moto on a free loopback port, and SDK clients that know no other address.
import { setTimeout } from 'node:timers/promises';
import { APIGateway } from '@aws-sdk/client-api-gateway';
import { CloudFormation } from '@aws-sdk/client-cloudformation';
import { DynamoDB } from '@aws-sdk/client-dynamodb';
import { Lambda } from '@aws-sdk/client-lambda';
import { SQS } from '@aws-sdk/client-sqs';
import { SSM } from '@aws-sdk/client-ssm';
import { NO_AWS } from '../../scripts/local/loopback.ts';
import { slsEnvironment } from '../../scripts/local/sls.ts';
import { start, TEMPORARY } from './sandbox.ts';

export type Moto = Awaited<ReturnType<typeof startMoto>>;

export async function startMoto(command: string) {
  const server = start(command, ['-H', '127.0.0.1', '-p', '0'], {
    cwd: TEMPORARY,
    env: slsEnvironment(),
    seconds: 20 * 60,
  });
  let url: string | undefined;
  while (!url) {
    const ended = await Promise.race([server.ended, setTimeout(100)]);
    if (ended !== undefined) throw new Error(`${command} ended (${ended}).\n${server.output()}`);
    url = /Running on (http:\/\/127\.0\.0\.1:\d+)\s/.exec(server.output())?.[1];
  }

  const config = {
    endpoint: url,
    region: NO_AWS.AWS_REGION,
    credentials: { accessKeyId: NO_AWS.AWS_ACCESS_KEY_ID, secretAccessKey: NO_AWS.AWS_SECRET_ACCESS_KEY },
    requestHandler: { requestTimeout: 60_000, throwOnRequestTimeout: true },
  };
  return {
    url,
    /** moto answers a fault of its own with a bare HTML page, and names it only in its log. */
    lastFault: () =>
      server
        .output()
        .match(/^[\w.]+(Error|Exception)\b.*/gm)
        ?.at(-1),
    apiGateway: new APIGateway(config),
    cloudFormation: new CloudFormation(config),
    dynamoDb: new DynamoDB(config),
    lambda: new Lambda(config),
    // The queue URLs in a stack name AWS's own host.
    sqs: new SQS({ ...config, useQueueUrlAsEndpoint: false }),
    ssm: new SSM(config),
  };
}
