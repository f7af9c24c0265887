// `npm run openapi [-- file]` writes the example service's OpenAPI document.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { type OpenApiDocument, openapi } from 'lambda-gate/openapi';
import { Order } from '../functions/orders/model.ts';
import { handlers } from '../functions/routes.ts';
import { Role, User } from '../functions/users/model.ts';

export function exampleDocument(apiUrl?: string): OpenApiDocument {
  return openapi({
    info: { title: 'lambda-gate example', version: '1.0.0' },
    servers: apiUrl ? [{ url: apiUrl }] : undefined,
    handlers,
    schemas: { User, Role, Order },
  });
}

if (import.meta.main) {
  const file = process.argv[2] ?? '.local/openapi.json';
  const document = exampleDocument();
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, `${JSON.stringify(document, null, 2)}\n`);
  console.log(`Wrote ${Object.values(document.paths).flatMap(Object.keys).length} operations to ${file}.`);
}
