// `lambda-gate/events`: the same models, for events that are not HTTP.
export { direct, eventBridge, sns } from './others.ts';
export { sqs } from './sqs.ts';
