// `lambda-gate/events`: the same models, for events that are not HTTP.
export { direct } from './direct.ts';
export { eventBridge } from './event-bridge.ts';
export { sns } from './sns.ts';
export { sqs } from './sqs.ts';
