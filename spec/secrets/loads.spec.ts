// The resolvers inside whole loads, with Vault's stand-in as the manager.
import { inspect } from 'node:util';
import { ConfigError, EnvVar, loadConfigAsync, Secret, watchConfig } from 'envclass';
import { vault } from 'envclass/secrets';
import { startVault, type VaultStandIn } from '../../compat/secrets/stand-ins/vault';

class AppConfig {
  @EnvVar() port!: number;
  @EnvVar() @Secret() dbPassword!: string;
  @EnvVar() @Secret() apiKey!: string;
}

const env = { PORT: '80', DB_PASSWORD: 'vault://secret/shop?key=password', API_KEY: 'vault://secret/shop?key=api' };

let server: VaultStandIn;
beforeEach(async () => {
  server = await startVault({ 'secret/shop': ['{"password":"hunter22","api":"hunter22-api"}'] });
});
afterEach(() => server.close());

const resolvers = () => [vault({ address: server.address, token: 'root-token' })];

test('plain values need no address and no token', async () => {
  const config = await loadConfigAsync(AppConfig, {
    env: { PORT: '80', DB_PASSWORD: 'my-password', API_KEY: 'my-api-key' },
    resolvers: [vault({ address: undefined, token: undefined })],
  });

  expect(config).toEqual({ port: 80, dbPassword: 'my-password', apiKey: 'my-api-key' });
});

test('failed references are in the one report, with no token and no member of a secret', async () => {
  const error = await loadConfigAsync(AppConfig, {
    env: { PORT: 'eighty', DB_PASSWORD: 'vault://secret/shop?key=pasword', API_KEY: 'vault://secret/nothing?key=api' },
    resolvers: resolvers(),
  }).catch((thrown: ConfigError) => thrown);

  expect((error as ConfigError).message).toBe(`AppConfig has 3 problems:

  - PORT is "eighty" (environment). Expected a number.
  - DB_PASSWORD (environment) refers to vault://secret/shop?key=pasword, which has no such key.
  - API_KEY (environment) refers to vault://secret/nothing?key=api, which could not be fetched: the secret or its version was not found, or the token may not see it.`);
  expect(inspect(error, { depth: 8 })).not.toMatch(/hunter22|root-token/);
});

test('a watcher takes a rotated secret, and keeps it while Vault is sealed', async () => {
  const watcher = await watchConfig(AppConfig, { env, resolvers: resolvers() });
  const errors: string[] = [];
  watcher.on('error', ({ issues }) => errors.push(...issues.map(({ message }) => message)));
  server.secrets['secret/shop']?.push('{"password":"rotated-one","api":"hunter22-api"}');
  await watcher.reload();
  expect(watcher.current.dbPassword).toBe('rotated-one');

  server.intercept = () => ({ status: 503 });
  await watcher.reload();
  expect(watcher.current.dbPassword).toBe('rotated-one');
  await watcher.close();
  expect(errors).toEqual(
    (['DB_PASSWORD', 'API_KEY'] as const).map(
      (name) =>
        `${name} (environment) refers to ${env[name]}, which could not be fetched: Vault is sealed, or down for maintenance.`,
    ),
  );
});
