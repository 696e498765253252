// One class for production, where DB_PASSWORD refers to AWS Secrets Manager, and for a laptop, where it is the password.
// Run from the project's root: npm run sample:secrets
import { SecretsManager } from '@aws-sdk/client-secrets-manager';
import { Default, EnvVar, explainConfig, loadConfigOrExitAsync, Secret } from 'envclass';
import { awsSecretsManager } from 'envclass/secrets';

class AppConfig {
  @EnvVar() @Default('localhost') dbHost!: string;
  @EnvVar() @Secret() dbPassword!: string;
}

async function main(): Promise<void> {
  const config = await loadConfigOrExitAsync(AppConfig, { resolvers: [awsSecretsManager(new SecretsManager())] });
  for (const { variable, value, origin } of explainConfig(config)) console.log(variable, value, `(${origin})`);
  console.log(`The password has ${config.dbPassword.length} characters.`);
}

void main();
