// `npm run test:openapi [-- screenshot.png]`: the checks of the example's document that need more than `npm test` may.
import { checkTryItOut } from './try-it-out.ts';
import { checkTypedClient } from './typed-client.ts';

checkTypedClient();
console.log('A client typed by openapi-typescript compiles, and its wrong uses do not.');

await checkTryItOut(process.argv[2]);
console.log('In Swagger UI, "Try it out" creates a user and shows a 400.');
