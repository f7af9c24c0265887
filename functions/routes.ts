import type { Handler } from 'lambda-gate';
import { login } from './auth/login.ts';
import { getAvatar } from './avatars/get.ts';
import { uploadAvatar } from './avatars/upload.ts';
import { health } from './health/check.ts';
import { createOrder } from './orders/create.ts';
import { paymentWebhook } from './payments/webhook.ts';
import { quoteShipping } from './shipping/quote.ts';
import { changeRole } from './users/change-role.ts';
import { createUser } from './users/create.ts';
import { deleteUser } from './users/delete.ts';
import { getUser } from './users/get.ts';
import { listUsers } from './users/list.ts';
import { patchUser } from './users/patch.ts';
import { updateUser } from './users/update.ts';

/** Every HTTP handler that `api` or `api.wrap` made, for the OpenAPI document. No function bundles this file. */
export const handlers: Handler[] = [
  createUser,
  listUsers,
  getUser,
  updateUser,
  patchUser,
  deleteUser,
  changeRole,
  login,
  uploadAvatar,
  getAvatar,
  createOrder,
  paymentWebhook,
  quoteShipping,
  health,
];
