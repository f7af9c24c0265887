import { defineProblems } from 'lambda-gate';

export const problems = defineProblems({
  userNotFound: { status: 404, code: 2001, title: 'User Not Found', detail: 'There is no user {id}.' },
  wrongCredentials: {
    status: 401,
    code: 2002,
    title: 'Wrong Credentials',
    detail: 'The username or password is wrong.',
  },
  notYourRecord: {
    status: 403,
    code: 2003,
    title: 'Not Your Record',
    detail: 'A member can reach only their own record.',
  },
  avatarNotFound: { status: 404, code: 2004, title: 'Avatar Not Found', detail: 'User {id} has no avatar.' },
  orderNotFound: { status: 404, code: 3001, title: 'Order Not Found', detail: 'There is no order {id}.' },
  orderInProgress: {
    status: 409,
    code: 3003,
    title: 'Order In Progress',
    detail: 'A request with this Idempotency-Key is still running. Send it again in a moment.',
  },
  keyUsedBefore: {
    status: 422,
    code: 3004,
    title: 'Key Used Before',
    detail: 'This Idempotency-Key has been used for another order.',
  },
  paymentRefused: {
    status: 409,
    code: 3002,
    title: 'Payment Refused',
    detail: 'Order {id} has another total, or another payment has settled it.',
  },
});
