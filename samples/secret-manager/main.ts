// A source of your own, which reads secrets over HTTP.
// Run from the project's root: npm run build:samples && node .build/samples/secret-manager/main.js
import type { AddressInfo } from 'node:net';
import {
  ConfigError,
  Default,
  EnvVar,
  explainConfig,
  loadConfigAsync,
  Secret,
  type Source,
  type SourceValues,
} from 'envclass';
import { startSecretServer } from './server';

class AppConfig {
  @EnvVar() @Default('localhost') dbHost!: string;
  @EnvVar() @Secret() dbPassword!: string;
}

function secretManager(url: string, token: string): Source {
  return {
    name: 'secret-manager',
    async read({ signal }) {
      const response = await fetch(url, { signal, headers: { authorization: `Bearer ${token}` } });
      if (!response.ok) throw new Error(`it answered ${response.status} ${response.statusText}`);
      return (await response.json()) as SourceValues;
    },
  };
}

async function main(): Promise<void> {
  const server = await startSecretServer('right-token', { DB_PASSWORD: 'sample-password' });
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  for (const token of ['right-token', 'wrong-token']) {
    try {
      const config = await loadConfigAsync(AppConfig, {
        sources: [secretManager(url, token)],
        signal: AbortSignal.timeout(30_000),
      });
      for (const { variable, value, origin } of explainConfig(config)) console.log(variable, value, `(${origin})`);
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      console.log(`\n${error.message}`);
    }
  }
  server.close();
}

void main();
