/** Made from json-schema.ts while bundling, by precompile.ts. */
declare module 'precompiled:*' {
  const validate: NonNullable<NonNullable<Parameters<typeof import('@middy/validator').default>[0]>['eventSchema']>;
  export default validate;
}
