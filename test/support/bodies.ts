import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { ways } from './ways.ts';

/** A function that sends a body through this way in. It gives the value that was read, or the refusal in short. */
export function bodySender(way) {
  return async (contract, body, headers, context) => {
    const answer = (
      await invoke(
        ways[way]({ body: v.any(), ...contract }, (input) => input.body),
        { body, headers },
        context,
      )
    ).body;
    return answer.code === 0 ? answer.data : `${answer.status} ${answer.detail}`;
  };
}
