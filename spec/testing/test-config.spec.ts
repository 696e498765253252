import { Max } from 'class-validator';
import { Config, ConfigError, Default, EnvVar, envFile, Nested, read, Secret } from 'envclass';
import { LogSettings } from 'envclass/logging';
import { testConfig, withEnv } from 'envclass/testing';

class Server {
  @EnvVar() url!: URL;
  @EnvVar() @Default(1) @Max(9) weight!: number;
}

@Config({ sources: [envFile('absent.env')] })
class AppConfig {
  @EnvVar('NODE_ENV') stage!: string;
  @EnvVar({ type: read.port() }) @Default(3000) port!: number;
  @Secret({ unset: true }) @Default('test-token', { in: ['test'] }) token!: string;
  @Nested(() => Server, { each: 'list' }) servers!: Server[];
  @Nested(() => LogSettings) log!: LogSettings;
}

function issuesOf(build: () => unknown) {
  try {
    build();
  } catch (error) {
    if (error instanceof ConfigError) return error.issues.map(({ kind, path, origin }) => [kind, path, origin]);
  }
  return undefined;
}

test('builds a frozen, masked instance from overrides and the defaults for tests', () => {
  const url = new URL('http://a.test');
  const config = testConfig(AppConfig, { servers: [{ url }], log: { level: 'silent' } });
  expect(config).toMatchObject({
    stage: 'test',
    port: 3000,
    token: 'test-token',
    servers: [{ url, weight: 1 }],
    log: { level: 'silent', format: 'tty' },
  });
  expect([config instanceof AppConfig, config.servers[0] instanceof Server, Object.isFrozen(config)]).toEqual([
    true,
    true,
    true,
  ]);
  expect(JSON.stringify(config)).not.toContain('test-token');
});

test("neither reads nor changes the environment, and skips the class's sources", () => {
  withEnv({ PORT: '1', TOKEN: 'real', NODE_ENV: 'production' }, () => {
    expect(testConfig(AppConfig)).toMatchObject({ stage: 'test', port: 3000, token: 'test-token' });
    expect(process.env['TOKEN']).toBe('real');
  });
});

test('an override of NODE_ENV decides which defaults apply', () => {
  expect(issuesOf(() => testConfig(AppConfig, { stage: 'production' }))).toEqual([['missing', 'token', undefined]]);
});

test('reports every value that a reader or a rule refuses, and every one that is missing', () => {
  expect(
    issuesOf(() => testConfig(AppConfig, { port: 70_000, servers: [{ weight: 10 }], log: { level: 'loud' } })),
  ).toEqual([
    ['invalid', 'port', 'override'],
    ['missing', 'servers.0.url', undefined],
    ['invalid', 'servers.0.weight', 'override'],
    ['invalid', 'log.level', 'override'],
  ]);
});

test('refuses an unknown key and a wrong type, when compiled and when run', () => {
  // @ts-expect-error There is no such field.
  expect(issuesOf(() => testConfig(AppConfig, { prot: 1 }))).toEqual([['invalid', 'prot', 'override']]);
  // @ts-expect-error A port is a number.
  expect(issuesOf(() => testConfig(AppConfig, { port: true }))).toEqual([['invalid', 'port', 'override']]);
});
