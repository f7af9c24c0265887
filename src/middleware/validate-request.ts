// The first middleware: who is calling → read each part → validate them together → `check`.

import { adopt, andThen, type Eventually } from '../basics/eventually.ts';
import type { ParseJson } from '../http/json.ts';
import { invalidRequest } from '../problems/builtin.ts';
import { type Problem, ValidationError } from '../problems/problem.ts';
import { run, runOptions, type Verdict } from '../validation/run.ts';
import { callerFinder } from './caller.ts';
import { Exchange, localePicker, type MiddyRequest, notHttp } from './exchange.ts';
import { inputMaker, type RequestInput } from './input.ts';
import { limitsOf, type Merged } from './options.ts';
import { requestReader, textReaders } from './parts.ts';
import { resolveParts } from './schemas.ts';

/** How the three ways in differ. */
export interface Way {
  /** The handler reads the body's text, whatever was validated. */
  raw?: boolean;
  parseJson?: ParseJson;
  /** Hands the validated parts, and the caller, to an existing handler. */
  deliver?(exchange: Exchange, valid: Record<string, unknown>, input: RequestInput): void;
}

/** Gives the problem of a request that breaks a rule. Throwing it would take as long as finding it. */
export type Validate = (request: MiddyRequest) => Eventually<Problem | undefined>;

/** As a Middy hook, which must throw. */
export function throwing(validate: Validate): (request: MiddyRequest) => Eventually<void> {
  return function validateRequest(request) {
    const problem = validate(request);
    if (problem instanceof Promise) return problem.then((found) => found && Promise.reject(found));
    if (problem) throw problem;
    return undefined;
  };
}

export function validating(options: Merged, way: Way): Validate {
  const { check, failFast } = options;
  const { errors, concurrency } = limitsOf(options);
  const settings = runOptions(failFast, errors, concurrency);
  const schemas = new Map(resolveParts(options));
  const readers = textReaders(options);
  const read = requestReader(options, schemas, readers, way);
  const pickLocale = localePicker(options);
  const findCaller = callerFinder(options, readers);
  const makeInput = inputMaker(readers, [...schemas.keys()]);

  function identify(exchange: Exchange): Eventually<void> {
    if (!findCaller) return;
    return andThen(findCaller(exchange), (user) => {
      exchange.user = user;
    });
  }

  function judge(exchange: Exchange, verdict: Verdict): Eventually<Problem | undefined> {
    const { outputs, failures } = verdict;
    if (failures) return invalidRequest(verdict, exchange.locale);
    // A run that the time limit has cut short has judged nothing.
    if (exchange.expired) return undefined;
    if (findCaller) outputs.user = exchange.user;
    const input = Object.assign(makeInput(exchange), outputs);

    return andThen(adopt(check?.(input as never)), (found) => {
      if (found && found.length !== 0) return new ValidationError(failFast === true ? found.slice(0, 1) : found);
      if (exchange.expired) return undefined;
      exchange.input = input;
      exchange.inGate = false;
      way.deliver?.(exchange, outputs, input);
      return undefined;
    });
  }

  return (request) => {
    const exchange = Exchange.of(request);
    if (!exchange.source) throw notHttp();
    exchange.inGate = true;
    pickLocale(exchange);
    const verdict = andThen(identify(exchange), () => run(read(exchange), settings, exchange));
    const done = andThen(verdict, (reached) => judge(exchange, reached));
    // Middy's own early timeout covers only the handler.
    return done instanceof Promise ? exchange.inTime(done) : done;
  };
}
