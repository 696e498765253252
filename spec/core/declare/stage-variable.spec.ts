import { Config, configHelp, Default, Enum, envFiles, EnvVar, loadConfig, Nested, Secret, sectionOf } from 'envclass';
import { testConfig } from 'envclass/testing';
import { inFolder } from '../../support/folder';
import { attempt } from '../../support/load';

class DatabaseConfig {
  @Default('local', { in: ['development', 'test'] }) @Default('replica', { in: ['staging'] }) host!: string;
}

@Config({ prefix: 'APP_', stageVariable: 'APP_ENV' })
class AppConfig {
  @Nested(() => DatabaseConfig) db!: DatabaseConfig;
}

const STAGING = { NODE_ENV: 'production', APP_ENV: 'staging' };

test('it chooses the defaults, also of one section, and is not unknown under the prefix', () => {
  expect(loadConfig(AppConfig, { env: STAGING, strict: true }).db.host).toBe('replica');
  expect(loadConfig(sectionOf(AppConfig, 'db'), { env: STAGING, strict: true }).host).toBe('replica');
});

test("the load's option wins over the class's", () => {
  expect(
    loadConfig(AppConfig, { env: { APP_ENV: 'staging', TIER: 'test' }, stageVariable: 'TIER', unknown: 'ignore' }).db
      .host,
  ).toBe('local');
});

test('NODE_ENV does not stand in for it', () => {
  expect(attempt(AppConfig, { env: { NODE_ENV: 'development' } }).messages).toEqual([
    'APP_DB_HOST is not set. Expected text.\n' +
      'Hint: It has a default only when APP_ENV is development or test or staging, and APP_ENV is not set.',
  ]);
});

test('it chooses the .env files', () => {
  inFolder({ '.env.staging': 'APP_DB_HOST=staging-db', '.env.production': 'APP_DB_HOST=production-db' });
  expect(attempt(AppConfig, { env: STAGING, sources: [envFiles()] })).toMatchObject({
    value: { db: { host: 'staging-db' } },
    warnings: [],
  });
});

test("a test that sets only NODE_ENV is told that it has development's files", () => {
  inFolder({ '.env': 'APP_DB_HOST=dev-db', '.env.test': 'APP_DB_HOST=test-db' });
  expect(attempt(AppConfig, { env: { NODE_ENV: 'test' }, sources: [envFiles()] }).warnings).toEqual([
    '.env.test was not read, though NODE_ENV is test. envFiles() goes by APP_ENV in the environment, which is not set. ' +
      "Set APP_ENV=test there.\nHint: If this is intended, add 'APP_ENV' to the option ignore.",
  ]);
});

test('its field is never lenient, and spells the stage', () => {
  @Config({ stageVariable: 'APP_ENV', lenient: true })
  class Staged extends DatabaseConfig {
    @EnvVar('APP_ENV') @Enum(['staging', 'test']) @Default('test') stage!: string;
  }
  expect(loadConfig(Staged, { env: { APP_ENV: 'Staging' } }).host).toBe('replica');
  expect(attempt(Staged, { env: { APP_ENV: 'stagin', HOST: 'a' } }).issues).toMatchObject([{ variable: 'APP_ENV' }]);
});

test.each([
  [{ NODE_ENV: 'production', APP_ENV: 'staging' }, ['NODE_ENV']],
  [{ NODE_ENV: 'development', APP_ENV: 'production' }, ['APP_ENV']],
  [{ NODE_ENV: 'development', APP_ENV: 'staging' }, []],
])('a placeholder under %j is blamed on %j', (stages, variables) => {
  class Keys {
    @Secret() key!: string;
  }
  const { warnings } = attempt(Keys, { env: { ...stages, KEY: 'changeme' }, stageVariable: 'APP_ENV' });
  expect(warnings).toEqual(variables.map((name) => expect.stringContaining(`and ${name} is production`)));
});

test('testConfig is in the stage test, and help names the variable', () => {
  expect(testConfig(AppConfig).db.host).toBe('local');
  expect(configHelp(AppConfig)).toContain('The variable APP_ENV names the stage');
  expect(configHelp(DatabaseConfig)).not.toContain('names the stage');
});

test.each(['', 'APP ENV', 5])('%j is no name for it', (name) => {
  expect(() => loadConfig(AppConfig, { env: {}, stageVariable: name as string })).toThrow(
    'The stageVariable option is not the name of a variable.',
  );
});

test.each([
  ['.env', {}, 'not set'],
  ['the shell', { APP_ENV: 'staging' }, '"staging"'],
])('a test is told that it has the stage of %s', (_, env, found) => {
  inFolder({ '.env': 'APP_ENV=development\nAPP_DB_HOST=dev-db', '.env.test': 'APP_ENV=test\nAPP_DB_HOST=test-db' });
  expect(attempt(AppConfig, { env: { NODE_ENV: 'test', ...env }, sources: [envFiles()] }).warnings).toEqual([
    `.env.test was not read, though NODE_ENV is test. envFiles() goes by APP_ENV in the environment, which is ${found}. ` +
      "Set APP_ENV=test there.\nHint: If this is intended, add 'APP_ENV' to the option ignore.",
  ]);
});

describe('a field that a prefix keeps from reading the stage', () => {
  @Config({ prefix: 'SHOP_', stageVariable: 'APP_ENV' })
  class Required {
    @EnvVar() appEnv!: string;
  }
  class Defaulted extends Required {
    @Default('development') declare appEnv: string;
  }
  const words = (name: string) =>
    `APP_ENV is set, but ${name}.appEnv has a prefix, and so reads SHOP_APP_ENV. ` +
    'To read APP_ENV, give its @EnvVar the option absolute: true.';

  test('gets advice, or a hint if it is required', () => {
    const env = { APP_ENV: 'production' };
    expect(attempt(Defaulted, { env, strict: true }).warnings).toEqual([
      `${words('Defaulted')}\nHint: If this is intended, add 'SHOP_APP_ENV' to the option ignore.`,
    ]);
    expect(attempt(Required, { env }).messages).toEqual([
      `SHOP_APP_ENV is not set. Expected text.\nHint: ${words('Required')}`,
    ]);
  });

  test.each([{}, { APP_ENV: 'development' }, { APP_ENV: 'test', SHOP_APP_ENV: 'own' }])('gets none under %j', (env) => {
    expect(attempt(Defaulted, { env }).warnings).toEqual([]);
  });
});

test("a section's field with the same short name is not taken for the stage's", () => {
  class Paypal {
    @Default('sandbox') environment!: string;
  }
  @Config({ stageVariable: 'ENVIRONMENT' })
  class Shop {
    @Nested(() => Paypal) paypal!: Paypal;
  }
  expect(attempt(Shop, { env: { ENVIRONMENT: 'staging' } }).warnings).toEqual([]);
});
