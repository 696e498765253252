import { SecretsManager } from '@aws-sdk/client-secrets-manager';
import { Config, Default, envFiles, EnvVar, Secret } from 'envclass';
import { awsSecretsManager } from 'envclass/secrets';

@Config({ sources: [envFiles()], resolvers: [awsSecretsManager(new SecretsManager())] })
export class AppConfig {
  @EnvVar() @Default('localhost') dbHost!: string;
  @EnvVar() @Secret() dbPassword!: string;
}
