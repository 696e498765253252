import { Max } from 'class-validator';
import {
  commandLine,
  Config,
  configHelp,
  configProviders,
  Default,
  describeConfig,
  Enum,
  envFiles,
  EnvVar,
  explainConfig,
  loadConfig,
  loadConfigAsync,
  Nested,
  processEnv,
  Secret,
  sectionOf,
  watchConfig,
} from 'envclass';
import { configFile } from 'envclass/files';
import { testConfig, withEnv } from 'envclass/testing';
import { writeFileSync } from 'node:fs';
import { inFolder } from '../../support/folder';
import { attempt, REAL_ENV } from '../../support/load';

class PoolConfig {
  @Default(10) @Max(100) size!: number;
}

@Config({ sources: [configFile('never-read.yaml')] })
class DatabaseConfig {
  @Default('localhost') host!: string;
  @Secret() @Default('dev-password', { in: ['test'] }) password!: string;
  @Nested(() => PoolConfig) pool!: PoolConfig;
}

class MailConfig {
  @Secret() token!: string;
}

@Config({ prefix: 'SHOP_', sources: [configFile('shop.yaml', { optional: true }), envFiles()], ignore: ['SHOP_OTHER'] })
class AppConfig {
  @EnvVar('NODE_ENV', { absolute: true }) @Enum(['test', 'production']) stage!: string;
  @Nested(() => DatabaseConfig) db!: DatabaseConfig;
  @Nested(() => MailConfig) mail!: MailConfig;
  @Nested(() => PoolConfig, { each: 'list' }) pools!: PoolConfig[];
}

const Db = sectionOf(AppConfig, 'db');
const PASSWORD = { SHOP_DB_PASSWORD: 'hunter22' };

test("a section has the root's names and sources, and equals the one in the whole config", () => {
  inFolder({
    'shop.yaml': 'db: { pool: { size: 5 } }\nmail: { token: mail-token }',
    '.env': 'NODE_ENV=production\nSHOP_DB_HOST=db-1\nSHOP_DB_PASSWORD=hunter22\nSHOP_OTHER=1\nHOST=web',
  });
  withEnv({ NODE_ENV: undefined }, () => {
    const db = loadConfig(Db, { strict: true });
    expect(db).toStrictEqual(loadConfig(AppConfig).db);
    expect(Object.getPrototypeOf(db)).toBe(DatabaseConfig.prototype);
    expect(explainConfig(db).map(({ path, variable, value, origin }) => [path, variable, value, origin])).toEqual([
      ['host', 'SHOP_DB_HOST', 'db-1', '.env:2'],
      ['password', 'SHOP_DB_PASSWORD', '********', '.env:3'],
      ['pool.size', 'SHOP_DB_POOL_SIZE', 5, 'shop.yaml:1'],
    ]);
  });
});

test("other sections' variables are neither required nor unknown, and a typo in its own is named", () => {
  const env = { ...PASSWORD, SHOP_MAIL_TOKEN: 'x', SHOP_POOLS_0_SIZE: 'many', SHOP_DB_HOTS: 'db-1' };
  expect(attempt(Db, { env })).toMatchObject({
    messages: [],
    warnings: ['SHOP_DB_HOTS (environment) is set, but nothing reads it. Did you mean SHOP_DB_HOST?'],
  });
});

test("a config file's mistakes count only if they concern the section", () => {
  inFolder({ 'a.yaml': 'mail: 5\npools: [{ sise: 1 }]\ndb: { pasword: hunter22 }' });
  expect(attempt(Db, { sources: [configFile('a.yaml')] })).toMatchObject({
    warnings: [],
    issues: [{ path: 'password', message: expect.stringContaining('db.pasword (a.yaml:3) is set, but nothing reads') }],
  });
});

test('a report names the section, and its rules run', () => {
  expect(attempt(Db, { env: { ...PASSWORD, SHOP_DB_POOL_SIZE: '500' } }).error?.message).toBe(
    'AppConfig.db has 1 problem:\n\n  - SHOP_DB_POOL_SIZE is "500" (environment), but must not be greater than 100.',
  );
});

test("the load's naming options and the command line work as for the root", () => {
  const sources = [processEnv(), commandLine(['--db-host=db-2'])];
  const env = { EU_DB__PASSWORD: 'hunter22', EU_DB__POOL__SIZE: '3' };
  expect(loadConfig(Db, { env, sources, prefix: 'EU_', separator: '__', strict: true })).toMatchObject({
    host: 'db-2',
    pool: { size: 3 },
  });
});

test("the stage is what the root's field makes of it", () => {
  expect(loadConfig(Db, { env: { NODE_ENV: 'TEST' } }).password).toBe('dev-password');
});

describe("the root's field for the stage", () => {
  const sources = [envFiles()];

  test('refuses a stage for the section too', () => {
    expect(attempt(Db, { env: { ...PASSWORD, NODE_ENV: 'prod' } }).issues).toEqual([
      {
        kind: 'unreadable',
        variable: 'NODE_ENV',
        origin: 'environment',
        message: 'NODE_ENV is "prod" (environment). Expected one of test, production.',
      },
    ]);
  });

  test('gives advice when it is missing and would have chosen the files', () => {
    inFolder({ '.env.production': 'SHOP_DB_HOST=db-1' });
    expect(attempt(Db, { env: PASSWORD, sources, strict: true }).warnings).toEqual([
      "NODE_ENV is not set, so no stage's .env files were read. The application requires it for AppConfig.stage, " +
        "so set it here too.\nHint: If this is intended, add 'NODE_ENV' to the option ignore.",
    ]);
  });

  test('refuses nothing if it is lenient', () => {
    class Root {
      @EnvVar({ lenient: true }) @Enum(['development']) @Default('development') nodeEnv!: string;
      @Nested(() => PoolConfig) pool!: PoolConfig;
    }
    expect(attempt(sectionOf(Root, 'pool'), { env: { NODE_ENV: 'prod' } }).value).toEqual({ size: 10 });
  });

  test('gives the section its default, and does not bind testConfig', () => {
    class Root {
      @EnvVar() @Enum(['development', 'production']) nodeEnv: string = 'production';
      @Nested(() => DatabaseConfig) db!: DatabaseConfig;
    }
    inFolder({ '.env.production': 'DB_HOST=db-1' });
    expect(attempt(sectionOf(Root, 'db'), { env: { DB_PASSWORD: 'changeme' }, sources }).warnings).toEqual([
      expect.stringContaining('.env.production was not read, though the stage is production'),
      expect.stringContaining('looks like a placeholder'),
    ]);
    expect(testConfig(sectionOf(Root, 'db')).host).toBe('localhost');
  });
});

test("another section's secret is masked where it was pasted by mistake", () => {
  const env = { ...PASSWORD, SHOP_MAIL_TOKEN: 'swordfish-4711', SHOP_DB_POOL_SIZE: 'swordfish-4711' };
  expect(attempt(Db, { env }).messages).toEqual(['SHOP_DB_POOL_SIZE is "********" (environment). Expected a number.']);
});

test("another section's secret is masked where it is expanded, or read again", () => {
  class Audit {
    @EnvVar('SHOP_MAIL_TOKEN', { absolute: true }) token!: string;
    @EnvVar() line!: string;
  }
  class WithAudit extends AppConfig {
    @Nested(() => Audit) audit!: Audit;
  }
  inFolder({ '.env': 'SHOP_MAIL_TOKEN=swordfish\nSHOP_AUDIT_LINE=a-${SHOP_MAIL_TOKEN}' });
  expect(JSON.stringify(loadConfig(sectionOf(WithAudit, 'audit')))).toBe('{"token":"********","line":"********"}');
});

test('the path may be dotted, or be taken in steps, and each gives one class', () => {
  const options = { env: { SHOP_DB_POOL_SIZE: '7' } };
  expect(loadConfig(sectionOf(AppConfig, 'db.pool'), options).size).toBe(7);
  expect(loadConfig(sectionOf(Db, 'pool'), options).size).toBe(7);
  expect(sectionOf(AppConfig, 'db')).toBe(Db);
});

test('a subclass adds fields under the same prefix', () => {
  class MigrationConfig extends Db {
    @Default('migrations') table!: string;
  }
  const config = loadConfig(MigrationConfig, { env: { ...PASSWORD, SHOP_DB_TABLE: 'steps' }, strict: true });
  expect([config instanceof MigrationConfig, config.table, config.password]).toEqual([true, 'steps', 'hunter22']);
});

test('a path that is no single section does not compile, and throws', () => {
  const message = (path: string) =>
    `AppConfig has no single section at "${path}".\nFix: name one of db, db.pool, mail.`;
  // @ts-expect-error -- it is misspelt
  expect(() => sectionOf(AppConfig, 'bd')).toThrow(message('bd'));
  // @ts-expect-error -- it is a field
  expect(() => sectionOf(AppConfig, 'db.host')).toThrow(message('db.host'));
  // @ts-expect-error -- it is a list
  expect(() => sectionOf(AppConfig, 'pools')).toThrow(message('pools'));
});

test('help, testConfig and providers take it', () => {
  expect(describeConfig(Db).map(({ variable }) => variable)).toEqual([
    'SHOP_DB_HOST',
    'SHOP_DB_PASSWORD',
    'SHOP_DB_POOL_SIZE',
  ]);
  expect(configHelp(Db)).not.toContain('MAIL');
  expect(testConfig(Db, { pool: { size: 2 } })).toEqual({
    host: 'localhost',
    password: 'dev-password',
    pool: { size: 2 },
  });
  expect(configProviders(Db, { env: PASSWORD }).map(({ provide }) => provide)).toEqual([
    Db,
    DatabaseConfig,
    PoolConfig,
  ]);
});

test("the root's resolvers fetch only the section's secrets", async () => {
  const resolve = jest.fn(({ name }) => Promise.resolve(`secret of ${name}`));
  @Config({ resolvers: [{ scheme: 'acme', resolve }] })
  class WithResolver extends AppConfig {}
  const env = { SHOP_DB_PASSWORD: 'acme://db', SHOP_MAIL_TOKEN: 'acme://mail' };
  expect((await loadConfigAsync(sectionOf(WithResolver, 'db'), { env })).password).toBe('secret of db');
  expect(resolve).toHaveBeenCalledTimes(1);
});

test('a watcher reloads it', async () => {
  inFolder({ '.env': 'SHOP_DB_PASSWORD=hunter22' });
  const watcher = await watchConfig(Db);
  const changes: unknown[] = [];
  watcher.on('change', ({ paths }) => changes.push(paths));
  writeFileSync('.env', 'SHOP_DB_PASSWORD=hunter22\nSHOP_DB_HOST=db-3');
  await watcher.reload();
  await watcher.close();
  expect([watcher.current.host, changes]).toEqual(['db-3', [['host']]]);
});

describe("a section's class that is loaded by itself", () => {
  const LOST =
    'is set, but PoolConfig was loaded by itself, and so reads SIZE. ' +
    "To keep the names that it has as a section, load sectionOf(YourRootClass, 'pool').";

  test('gets advice when a name is set under its prefix', () => {
    const { warned } = attempt(PoolConfig, { env: { SHOP_DB_POOL_SIZE: '3', PAGE_SIZE: '9' } });
    expect(warned).toMatchObject([{ advice: true, message: expect.stringContaining(`(environment) ${LOST}`) }]);
  });

  test("gets it too when only the root's sources would have read that name", () => {
    inFolder({ '.env': 'SHOP_DB_POOL_SIZE=3' });
    const { warnings } = attempt(PoolConfig, REAL_ENV);
    expect(warnings).toEqual([expect.stringContaining(`SHOP_DB_POOL_SIZE (.env:1) ${LOST}`)]);
  });

  test('gets it when the bare name is set too, as a platform sets PORT', () => {
    expect(attempt(PoolConfig, { env: { POOL_SIZE: '3', SIZE: '9' } }).warnings).toEqual([
      expect.stringContaining(`POOL_SIZE (environment) ${LOST}`),
    ]);
    expect(attempt(PoolConfig, { env: { POOL_SIZE: '3', SIZE: '3' } }).warnings).toEqual([]);
  });

  test('gets none if a name with its own prefix is set', () => {
    @Config({ prefix: 'CACHE_' })
    class CacheConfig {
      @Default('localhost') host!: string;
    }
    class Root {
      @Nested(() => CacheConfig) cache!: CacheConfig;
    }
    const env = { CACHE_HOST: 'a', TEST_CACHE_HOST: 'b' };
    expect([attempt(Root, { env }).warnings, attempt(CacheConfig, { env }).warnings]).toEqual([[], []]);
  });

  test('gets none for other names, or with a prefix of its own', () => {
    expect(attempt(PoolConfig, { env: { PAGE_SIZE: '9', SPOOL_SIZE: '9' } }).warnings).toEqual([]);
    expect(attempt(PoolConfig, { env: { POOL_SIZE: '9' }, prefix: 'OWN_' }).warnings).toEqual([]);
  });
});
