import { createHmac } from 'node:crypto';
import { expect, test } from 'vitest';
import { findOrder } from '../../functions/orders/store.ts';
import { LOCAL_SECRETS } from '../../scripts/local/secrets.ts';
import { SEEDED_USERS } from '../../scripts/local/seed.ts';
import { call, fixture, useServices } from './service.ts';

useServices();

const signed = (text, key = LOCAL_SECRETS['webhook-secret']) =>
  `HMAC-SHA256 ${createHmac('sha256', key).update(text).digest('hex')}`;
const send = (body, Authorization) => call('paymentWebhook', { body, headers: { Authorization } });
const pay = (payment) => send(JSON.stringify(payment), signed(JSON.stringify(payment)));

async function newPayment() {
  const { data } = (await call('createOrder', { as: SEEDED_USERS.member1, body: fixture('createOrder', 'valid').body }))
    .body;
  return { paymentId: 'payment-é', orderId: data.id, amountCents: data.totalCents };
}

test.each([
  ['text', (text) => text],
  ['base64', (text) => Buffer.from(text)],
])('the signature is over the very bytes that arrive as %s', async (_, encode) => {
  const payment = await newPayment();
  const text = `${JSON.stringify(payment, null, 3)}\r\n`;
  expect((await send(encode(text), signed(JSON.stringify(payment)))).status).toBe(401);
  expect((await send(encode(text), signed(text))).status).toBe(200);
  expect(await findOrder(payment.orderId)).toMatchObject({ status: 'paid', paymentId: 'payment-é' });
});

test('a missing or wrong signature is a 401 before the body is read, and pays nothing', async () => {
  const payment = await newPayment();
  const text = JSON.stringify(payment);
  for (const header of [
    undefined,
    'HMAC-SHA256',
    signed(text).slice(0, -1),
    `${signed(text)}0`,
    signed(text, 'other'),
  ]) {
    const { status, headers } = await send(text, header);
    expect([status, headers['www-authenticate']]).toEqual([401, 'HMAC-SHA256']);
  }
  expect((await send('{broken', signed(text))).status).toBe(401);
  expect((await findOrder(payment.orderId))?.status).toBe('pending');
});

test('a payment may come twice, but another amount or a second payment is refused', async () => {
  const payment = await newPayment();
  expect((await pay({ ...payment, amountCents: 1 })).body.code).toBe(3002);
  expect([(await pay(payment)).status, (await pay(payment)).status]).toEqual([200, 200]);
  expect((await pay({ ...payment, paymentId: 'payment-2' })).body.code).toBe(3002);
  expect((await pay({ ...payment, orderId: crypto.randomUUID() })).body.code).toBe(3001);
});
