// Holds a document to an independent validator, and real requests and answers to the document.
import { Validator } from '@seriousme/openapi-schema-validator';
import { Ajv2020 } from 'ajv/dist/2020.js';
import formats from 'ajv-formats';
import type { OpenApiDocument } from 'lambda-gate/openapi';

interface Received {
  status: number;
  headers: Record<string, string>;
  body: unknown;
}

const validator = new Validator();
const ajv = new Ajv2020({ allErrors: true, strictTypes: false, strictTuples: false, keywords: ['components'] });
formats.default(ajv);

function compile(document: OpenApiDocument, schema: object) {
  return ajv.compile({ ...schema, components: document.components });
}

export function faultsOfValue(document: OpenApiDocument, schema: object, value: unknown): string[] {
  const validate = compile(document, schema);
  return validate(value) ? [] : (validate.errors ?? []).map((error) => `${error.instancePath} ${error.message}`);
}

/** The validator takes any object for a schema, so Ajv compiles each of those too. */
export async function faultsOfDocument(document: OpenApiDocument): Promise<unknown[]> {
  const { valid, errors } = await validator.validate(structuredClone(document));
  const schemas = Object.values(document.paths)
    .flatMap((operations) => Object.values(operations))
    .flatMap(({ parameters = [], requestBody, responses }) => [
      ...parameters,
      ...[requestBody, ...Object.values(responses)].flatMap((each) => Object.values(each?.content ?? {})),
    ])
    .map(({ schema = {} }) => schema);
  compile(document, { allOf: [{}, ...schemas] });
  return valid ? [] : [errors].flat();
}

/** `route` is like `GET /users/{id}`. */
export function faultsOfAnswer(document: OpenApiDocument, route: string, answer: Received): string[] {
  const [method = '', path = ''] = route.split(' ');
  const responses = document.paths[path]?.[method.toLowerCase()]?.responses;
  const described = responses?.[answer.status] ?? responses?.default;
  if (!described) return [`${route} is not in the document`];
  const { content } = described;
  if (!content) return answer.body === undefined ? [] : ['has a body'];
  const type = answer.headers['content-type']?.split(';')[0] ?? '';
  const media = content[type] ?? content['*/*'];
  if (media?.schema?.format === 'binary') return Buffer.isBuffer(answer.body) ? [] : ['is not bytes'];
  return media ? faultsOfValue(document, media.schema ?? {}, answer.body) : [`${answer.status} has no "${type}"`];
}
