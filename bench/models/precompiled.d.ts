/** Made from json-schema.ts while bundling, by precompile.ts. */
declare module 'precompiled:order-event' {
  const validate: NonNullable<NonNullable<Parameters<typeof import('@middy/validator').default>[0]>['eventSchema']>;
  export default validate;
}
