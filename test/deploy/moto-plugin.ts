// A serverless plugin for the deploy to moto only. API Gateway answers a preflight with a MOCK integration, which has
// no method and no URI, and moto's CloudFormation fails on an integration without them.
interface Resource {
  Properties?: { Integration?: { Type: string } };
}

interface Serverless {
  service: { provider: { compiledCloudFormationTemplate: { Resources: Record<string, Resource> } } };
}

export default class MotoPreflights {
  readonly hooks: Record<string, () => void>;

  constructor({ service }: Serverless) {
    this.hooks = {
      'before:package:finalize'() {
        for (const { Properties } of Object.values(service.provider.compiledCloudFormationTemplate.Resources)) {
          if (Properties?.Integration?.Type === 'MOCK') {
            Object.assign(Properties.Integration, { IntegrationHttpMethod: 'OPTIONS', Uri: 'unused' });
          }
        }
      },
    };
  }
}
