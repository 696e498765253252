// One class for production, where DB_PASSWORD refers to AWS Secrets Manager, and for a laptop, where it is the password.
// Run from the project's root: npm run sample:secrets
import { explainConfig, loadConfigOrExitAsync } from 'envclass';
import { AppConfig } from './config';

async function main(): Promise<void> {
  const config = await loadConfigOrExitAsync(AppConfig);
  for (const { variable, value, origin } of explainConfig(config)) console.log(variable, value, `(${origin})`);
  console.log(`The password has ${config.dbPassword.length} characters.`);
}

void main();
