import { envelope, json, receipt } from './shared.ts';

export const handler = async (event: { body: string }) => json(201, envelope(receipt(JSON.parse(event.body))));
