import { expect, test } from 'vitest';
import { handlers } from '../../functions/routes.ts';
import { contract as subscribe } from '../../functions/subscriptions/subscribe.ts';
import { CLAIM_SECONDS } from '../../functions/users/usernames.ts';
import { planOf } from '../../src/contract/plan.ts';
import { fixture, handlerOf, service } from './service.ts';

const routesOf = (name) =>
  service.functions[name].events.flatMap(({ http }) => (http ? `${http.method.toUpperCase()} ${http.path}` : []));
const httpFunctions = Object.keys(service.functions).filter((name) => routesOf(name).length > 0);

test.each(httpFunctions)('serverless.yml, the contract and the fixture agree on the route of %s', async (name) => {
  // A Middy chain does not keep its contract, so its file exports it.
  const route = name === 'subscribe' ? subscribe.route : planOf(await handlerOf(name), 'the test').route.text;
  const { httpMethod, resource } = fixture(name, 'valid');
  expect(routesOf(name)).toEqual([route]);
  expect(`${httpMethod} ${resource}`).toBe(route);
});

test('routes.ts lists the handlers that are deployed, and no others', () => {
  expect(handlers.map((handler) => planOf(handler, 'the test').route.text).sort()).toEqual(
    httpFunctions.flatMap(routesOf).sort(),
  );
});

test('every route but the webhook answers a preflight', () => {
  expect(httpFunctions.filter((name) => !service.functions[name].events[0].http.cors)).toEqual(['paymentWebhook']);
});

test('the queue reports failures by record, and parks a message that keeps failing', () => {
  const { ImportQueue, ImportDeadLetters } = service.resources.Resources;
  expect(service.functions.importUsers.events[0].sqs.functionResponseType).toBe('ReportBatchItemFailures');
  expect(ImportQueue.Properties.RedrivePolicy.deadLetterTargetArn).toEqual({
    'Fn::GetAtt': ['ImportDeadLetters', 'Arn'],
  });
  expect(ImportDeadLetters.Type).toBe('AWS::SQS::Queue');
});

test('a claim on a name outlasts any request, and lapses before a message comes again', () => {
  for (const { timeout } of Object.values<{ timeout?: number }>(service.functions)) {
    expect(timeout ?? service.provider.timeout).toBeLessThan(CLAIM_SECONDS);
  }
  expect(service.resources.Resources.ImportQueue.Properties.VisibilityTimeout).toBeGreaterThan(
    CLAIM_SECONDS + service.functions.importUsers.timeout,
  );
});
