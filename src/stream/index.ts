// `lambda-gate/stream`: answers that are sent as they are made.
export { type EventStream, sse } from './sse.ts';
export { streaming } from './streaming.ts';
