import { ValidateBy } from 'class-validator';
import { Inject, Injectable } from '@nestjs/common';
import { DiscoveryModule, DiscoveryService, LazyModuleLoader, NestFactory } from '@nestjs/core';
import { Test } from '@nestjs/testing';
import { Config, ConfigError, Default, EnvVar, Nested, Secret } from 'envclass';
import { commandLine, configToken, envFile, loadConfig, loadConfigAsync, watchConfig } from 'envclass';
import { configFile } from 'envclass/files';
import { EnvModule } from 'envclass/nest';
import { inFolder } from '../support/folder';
import { boot, feature, moduleOf } from './support';

class DatabaseConfig {
  @EnvVar() host!: string;
}

class AppConfig {
  @EnvVar() @Default(3000) port!: number;
  @Nested(() => DatabaseConfig, { prefix: 'DB_' }) db!: DatabaseConfig;
}

@Config({ prefix: 'MAIL_' })
class MailConfig {
  @EnvVar() from!: string;
}

@Config({ prefix: 'QUEUE_' })
class QueueConfig {
  @EnvVar() size!: number;
}

@Injectable()
class Orders {
  constructor(readonly db: DatabaseConfig) {}
}

const env = { DB_HOST: 'db', MAIL_FROM: 'shop', QUEUE_SIZE: '5' };

const consumerOf = (type: new () => object) => ({ provide: 'consumer', inject: [type], useFactory: jest.fn() });

async function variablesAtFault(booting: Promise<unknown>) {
  const error = await booting.catch((thrown: unknown) => thrown);
  expect(error).toBeInstanceOf(ConfigError);
  return (error as ConfigError).issues.map(({ variable, origin }) => variable ?? origin);
}

describe('forRoot', () => {
  test('provides the class and its sections to every module', async () => {
    const app = await boot({ imports: [moduleOf({ providers: [Orders] }), EnvModule.forRoot(AppConfig, { env })] });
    expect(app.get(AppConfig)).toEqual(loadConfig(AppConfig, { env }));
    expect(app.get(Orders).db).toBe(app.get(AppConfig).db);
  });

  test('takes an instance', async () => {
    const config = loadConfig(AppConfig, { env });
    const app = await boot({ imports: [EnvModule.forRoot(config)], providers: [Orders] });
    expect(app.get(AppConfig)).toBe(config);
    expect(app.get(Orders).db).toBe(config.db);
  });

  test.each([
    ['a promise', loadConfigAsync(AppConfig, { env })],
    ['a section', loadConfig(AppConfig, { env }).db],
    ['an empty instance', new AppConfig()],
    ['undefined', undefined],
  ])('refuses %s', (_name, given) => {
    expect(() => EnvModule.forRoot(given as object)).toThrow(
      'EnvModule.forRoot was given neither a config class nor a whole loaded config.',
    );
  });

  test('takes async sources and rules, and runs each once', async () => {
    const validate = jest.fn(() => Promise.resolve(true));
    class Checked {
      @EnvVar() @ValidateBy({ name: 'reachable', async: true, validator: { validate } }) dbHost!: string;
    }
    const read = jest.fn(() => new Promise<typeof env>((done) => setImmediate(done, env)));
    const app = await boot({ imports: [EnvModule.forRoot(Checked, { env: {}, sources: [{ name: 'vault', read }] })] });
    expect([app.get(Checked).dbHost, read.mock.calls.length, validate.mock.calls.length]).toEqual(['db', 1, 1]);
  });

  test('stops a bad environment before anything that injects a config is built', async () => {
    const consumer = consumerOf(DatabaseConfig);
    const imports = [moduleOf({ providers: [consumer] }), EnvModule.forRoot(AppConfig, { env: { PORT: 'x' } })];
    expect(await variablesAtFault(boot({ imports }))).toEqual(['PORT', 'DB_HOST']);
    expect(consumer.useFactory).not.toHaveBeenCalled();
  });

  test('boots under fake timers', async () => {
    jest.useFakeTimers();
    try {
      const app = await boot({ imports: [EnvModule.forRoot(AppConfig, { env }), feature(MailConfig)] });
      expect(app.get(MailConfig).from).toBe('shop');
    } finally {
      jest.useRealTimers();
    }
  });

  test('warns in each application', async () => {
    const onWarning = jest.fn();
    const imports = [EnvModule.forRoot(AppConfig, { env: { DB_HOST: 'db', PROT: '1' }, onWarning })];
    await boot({ imports });
    await boot({ imports });
    expect(onWarning.mock.calls).toMatchObject([[{ variable: 'PROT' }], [{ variable: 'PROT' }]]);
  });

  test('refuses a class that contains itself', async () => {
    class Tree {
      @Nested(() => Tree) child!: object;
    }
    await expect(boot({ imports: [EnvModule.forRoot(Tree, { env })] })).rejects.toThrow('makes Tree contain itself');
  });

  test('stops at its signal', async () => {
    const sources = [{ name: 'slow', read: () => new Promise<never>(() => {}) }];
    const root = EnvModule.forRoot(AppConfig, { env, sources, signal: AbortSignal.timeout(1) });
    await expect(boot({ imports: [root] })).rejects.toMatchObject({ name: 'TimeoutError' });
  });

  test('reads nothing until an application starts, and reads afresh for each', async () => {
    const read = jest.fn().mockReturnValueOnce({}).mockReturnValueOnce({ DB_HOST: 'a' });
    read.mockReturnValueOnce({ DB_HOST: 'b' });
    const imports = [EnvModule.forRoot(AppConfig, { env: {}, sources: [{ name: 'vault', read }] })];
    await new Promise(setImmediate);
    expect(read).not.toHaveBeenCalled();
    expect(await variablesAtFault(boot({ imports }))).toEqual(['DB_HOST']);
    expect((await boot({ imports })).get(DatabaseConfig).host).toBe('a');
    expect((await boot({ imports })).get(DatabaseConfig).host).toBe('b');
  });

  test.each([
    [
      'a preview',
      (imports) => NestFactory.createApplicationContext(moduleOf({ imports }), { preview: true, logger: false }),
    ],
    [
      'a scan that failed on an import',
      (imports) => expect(boot({ imports: [...imports, undefined] })).rejects.toThrow(),
    ],
    ['a scan that failed on an export', (imports) => expect(boot({ imports, exports: [Orders] })).rejects.toThrow()],
  ])('reads nothing in %s, and needs no environment', async (_name, abandon) => {
    const read = jest.fn(() => ({}));
    await abandon([EnvModule.forRoot(AppConfig, { env: {}, sources: [{ name: 'vault', read }] }), feature(MailConfig)]);
    expect(read).not.toHaveBeenCalled();
  });

  test('refuses a second root, whose options would be ignored', async () => {
    const application = moduleOf({ imports: [EnvModule.forRoot(AppConfig, { env })] });
    await expect(
      boot({ imports: [application, EnvModule.forRoot(AppConfig, { env: { DB_HOST: 'test' } })] }),
    ).rejects.toThrow('EnvModule has more than one root in this application: AppConfig, AppConfig.');
  });

  test('unsets a secret only when everything is valid, and keeps it for a second application', async () => {
    class Keys {
      @Secret({ unset: true }) nestKey!: string;
    }
    process.env['NEST_KEY'] = 'hunter22';
    const root = EnvModule.forRoot(Keys);
    await variablesAtFault(boot({ imports: [root, feature(MailConfig)] }));
    expect(process.env['NEST_KEY']).toBe('hunter22');
    await boot({ imports: [root] });
    expect(process.env['NEST_KEY']).toBeUndefined();
    expect((await boot({ imports: [root] })).get(Keys).nestKey).toBe('hunter22');
  });

  test("works as inject in another module's forRootAsync", async () => {
    const client = { provide: 'client', inject: [DatabaseConfig], useFactory: ({ host }) => `connected to ${host}` };
    const other = { module: moduleOf({}), providers: [client] };
    const app = await boot({ imports: [other, EnvModule.forRoot(AppConfig, { env })] });
    expect(app.get('client')).toBe('connected to db');
  });

  test('gives undefined for an optional section that is not there, and for those inside it', async () => {
    class Outer {
      @Nested(() => AppConfig, { optional: true }) app?: AppConfig;
    }
    const app = await boot({ imports: [EnvModule.forRoot(Outer, { env: {} })] });
    expect([app.get(AppConfig), app.get(DatabaseConfig)]).toEqual([undefined, undefined]);
  });

  test.each([{ snapshot: true }, { moduleIdGeneratorAlgorithm: 'deep-hash' as const }])(
    'works with %p',
    async (mode) => {
      const imports = [feature(MailConfig), feature(QueueConfig), EnvModule.forRoot(AppConfig, { env })];
      const app = await NestFactory.createApplicationContext(moduleOf({ imports }), { ...mode, logger: false });
      expect([app.get(MailConfig).from, app.get(QueueConfig).size]).toEqual(['shop', 5]);
    },
  );
});

describe('overrideProvider', () => {
  const testing = () =>
    Test.createTestingModule({
      imports: [EnvModule.forRoot(AppConfig, { env }), feature(MailConfig)],
      providers: [Orders],
    });

  test('replaces a section or a feature', async () => {
    const builder = testing().overrideProvider(DatabaseConfig).useValue({ host: 'fake' });
    const app = await builder.overrideProvider(MailConfig).useValue({ from: 'test' }).compile();
    expect([app.get(Orders).db, app.get(MailConfig)]).toEqual([{ host: 'fake' }, { from: 'test' }]);
  });

  test('replaces the root, and its sections follow', async () => {
    const config = loadConfig(AppConfig, { env: { DB_HOST: 'fake' } });
    const app = await testing().overrideProvider(AppConfig).useValue(config).compile();
    expect(app.get(Orders).db).toBe(config.db);
  });

  test.each([
    ['useValue', (by, value) => by.useValue(value)],
    ['useFactory', (by, value) => by.useFactory({ factory: () => value })],
  ])('with %s needs no environment for the class that it replaces', async (_name, use) => {
    const imports = [EnvModule.forRoot(AppConfig, { env: { QUEUE_SIZE: '5' } }), feature(MailConfig)];
    const builder = Test.createTestingModule({ imports: [...imports, feature(QueueConfig)], providers: [Orders] });
    use(builder.overrideProvider(AppConfig), { db: { host: 'fake' } });
    const app = await use(builder.overrideProvider(MailConfig), { from: 'test' }).compile();
    expect([app.get(Orders).db.host, app.get(MailConfig).from, app.get(QueueConfig).size]).toEqual(['fake', 'test', 5]);
  });

  test("does not take an overridden feature's names for unknown", async () => {
    const root = EnvModule.forRoot(AppConfig, { env, sources: [commandLine(['--mail-from=a'])], unknown: 'error' });
    const builder = Test.createTestingModule({ imports: [root, feature(MailConfig)] });
    const app = await builder.overrideProvider(MailConfig).useValue({}).compile();
    expect(app.get(DatabaseConfig).host).toBe('db');
  });
});

describe('a feature under test with no root', () => {
  const testing = () => Test.createTestingModule({ imports: [EnvModule.forFeature(AppConfig)], providers: [Orders] });
  const mock = { mocked: true };

  test.each([
    ['no mocker', (builder) => builder],
    ['a mocker', (builder) => builder.useMocker(() => mock)],
  ])('is overridden together with its sections, with %s', async (_name, withMocker) => {
    const builder = withMocker(testing()).overrideProvider(AppConfig);
    const app = await builder.useValue({ db: { host: 'fake' } }).compile();
    expect([app.get(Orders).db.host, app.get(configToken(AppConfig, 'db')).host]).toEqual(['fake', 'fake']);
  });

  test('is a mock under useMocker, as are its sections', async () => {
    const builder = testing().useMocker((token) => (typeof token === 'function' ? mock : undefined));
    const app = await builder.compile();
    expect([app.get(AppConfig), app.get(Orders).db]).toEqual([mock, mock]);
  });
});

describe('forFeature', () => {
  const orders = {
    'before the root': (root) => [feature(MailConfig), feature(QueueConfig), root],
    'after the root': (root) => [root, feature(MailConfig), feature(QueueConfig)],
    'around a deep root': (root) => [feature(MailConfig), moduleOf({ imports: [root] }), feature(QueueConfig)],
  };

  describe.each(Object.entries(orders))('imported %s', (_name, importsWith) => {
    test("loads from the root's sources, which are read once", async () => {
      const read = jest.fn(() => Promise.resolve(env));
      const app = await boot({
        imports: importsWith(EnvModule.forRoot(AppConfig, { env: {}, sources: [{ name: 'vault', read }] })),
      });
      expect([app.get(MailConfig).from, app.get(QueueConfig).size]).toEqual(['shop', 5]);
      expect(read).toHaveBeenCalledTimes(1);
    });

    test.each([
      [{}, ['DB_HOST', 'MAIL_FROM', 'QUEUE_SIZE']],
      [{ DB_HOST: 'db' }, ['MAIL_FROM', 'QUEUE_SIZE']],
      [{ ...env, QUEUE_SIZE: 'x' }, ['QUEUE_SIZE']],
    ])('gives one report for %p, before anything that injects a config is built', async (env, variables) => {
      const consumer = consumerOf(DatabaseConfig);
      const booting = boot({ imports: importsWith(EnvModule.forRoot(AppConfig, { env })), providers: [consumer] });
      expect(await variablesAtFault(booting)).toEqual(variables);
      expect(consumer.useFactory).not.toHaveBeenCalled();
    });
  });

  test('ends the one report with the sources that were read, once', async () => {
    const folder = inFolder({ '.env': 'QUEUE_SIZE=x' });
    const sources = [envFile('.env'), envFile('.env.local', { optional: true })];
    const imports = [feature(QueueConfig), feature(MailConfig), EnvModule.forRoot(AppConfig, { env: {}, sources })];
    await expect(boot({ imports })).rejects.toMatchObject({
      message: [
        'The configuration has 3 problems:',
        '',
        '  - DB_HOST is not set. Expected text.',
        '  - QUEUE_SIZE is "x" (.env:1). Expected a number.',
        '  - MAIL_FROM is not set. Expected text.',
        '',
        'Sources read: .env, environment.',
        `Looked for from ${folder}, and not found: .env.local.`,
      ].join('\n'),
    });
  });

  test('holds back an instance given to forRoot until the features are valid', async () => {
    const consumer = consumerOf(AppConfig);
    const imports = [EnvModule.forRoot(loadConfig(AppConfig, { env: { DB_HOST: 'db' } })), feature(MailConfig)];
    expect(await variablesAtFault(boot({ imports, providers: [consumer] }))).toEqual(['MAIL_FROM']);
    expect(consumer.useFactory).not.toHaveBeenCalled();
  });

  test('has its names known even to an application that does not import it', async () => {
    const root = EnvModule.forRoot(MailConfig, { env: { MAIL_FROM: 'a', MAIL_PORT: '25' }, unknown: 'error' });
    class Smtp {
      @EnvVar() mailPort!: number;
    }
    expect((await boot({ imports: [root, feature(Smtp)] })).get(Smtp).mailPort).toBe(25);
    expect((await boot({ imports: [root] })).get(MailConfig).from).toBe('a');
  });

  test('may be exported by a global module', async () => {
    const shared = { module: moduleOf({}), global: true, imports: [EnvModule.forFeature(MailConfig)] };
    const consumer = consumerOf(MailConfig);
    const imports = [{ ...shared, exports: [EnvModule] }, moduleOf({ providers: [consumer] })];
    await boot({ imports: [...imports, EnvModule.forRoot(AppConfig, { env })] });
    expect(consumer.useFactory.mock.calls).toEqual([[{ from: 'shop' }]]);
  });

  test('lists a broken source once, with its cause', async () => {
    const cause = new Error('sealed');
    const root = EnvModule.forRoot(AppConfig, { env, sources: [{ name: 'vault', read: () => Promise.reject(cause) }] });
    await expect(boot({ imports: [root, feature(MailConfig)] })).rejects.toMatchObject({
      message: 'The configuration has 1 problem:\n\n  - The source vault failed: sealed.',
      cause,
    });
  });

  test("does not take another class's names for unknown, and warns of a real one once", async () => {
    inFolder({ 'app.yaml': 'db: { host: db }\nfrom: shop\nfrum: x' });
    const onWarning = jest.fn();
    const sources = [configFile('app.yaml'), commandLine(['--queue-size=5', '--port=1'])];
    const root = EnvModule.forRoot(AppConfig, { env: {}, sources, onWarning });
    await boot({ imports: [root, feature(MailConfig), feature(QueueConfig)] });
    expect(onWarning.mock.calls).toMatchObject([[{ kind: 'unknown', path: 'frum' }]]);
  });

  test("keeps its own names under the root's prefix", async () => {
    const root = EnvModule.forRoot(AppConfig, { prefix: 'APP_', env: { APP_DB_HOST: 'db', MAIL_FROM: 'shop' } });
    const app = await boot({ imports: [root, feature(MailConfig)] });
    expect([app.get(DatabaseConfig).host, app.get(MailConfig).from]).toEqual(['db', 'shop']);
  });

  test('uses the sources that an instance given to forRoot was loaded from', async () => {
    inFolder({ '.env': 'DB_HOST=db\nMAIL_FROM=shop' });
    const config = loadConfig(AppConfig, { env: {}, sources: [envFile('.env')] });
    const app = await boot({ imports: [feature(MailConfig), EnvModule.forRoot(config)] });
    expect(app.get(MailConfig).from).toBe('shop');
  });

  test("does not take over the signal or the computed defaults of a watcher's instance", async () => {
    class Root {
      @Default(() => 'root') id!: string;
    }
    class Feature {
      @Default(() => 'feature') id!: string;
    }
    const abort = new AbortController();
    const sources = [{ name: 'vault', read: () => ({}) }];
    const { current } = await watchConfig(Root, { env: {}, sources, signal: abort.signal });
    abort.abort();
    expect((await boot({ imports: [EnvModule.forRoot(current), feature(Feature)] })).get(Feature).id).toBe('feature');
  });

  test("does not show the root's secret in its own issue", async () => {
    class Keys {
      @Secret() key!: string;
    }
    inFolder({ '.env': 'KEY=hunter22\nQUEUE_SIZE=${KEY}' });
    const root = EnvModule.forRoot(Keys, { env: {}, sources: [envFile('.env')] });
    await expect(boot({ imports: [root, feature(QueueConfig)] })).rejects.toThrow(/^(?![^]*hunter22)[^]*QUEUE_SIZE/);
  });

  describe("masks another class's secret", () => {
    class Keys {
      @Secret() key!: string;
    }
    const misplaced = { KEY: 'hunter22', QUEUE_SIZE: 'hunter22' };
    const message = 'QueueConfig has 1 problem:\n\n  - QUEUE_SIZE is "********" (environment). Expected a number.';

    test.each([
      ["in a feature's issue", () => [EnvModule.forRoot(Keys, { env: misplaced }), feature(QueueConfig)]],
      ["in the root's issue", () => [EnvModule.forRoot(QueueConfig, { env: misplaced }), feature(Keys)]],
      ['of an instance', () => [EnvModule.forRoot(loadConfig(Keys, { env: misplaced })), feature(QueueConfig)]],
    ])('%s', async (_name, imports) => {
      await expect(boot({ imports: imports() })).rejects.toMatchObject({ message });
    });

    test.each([
      ["a feature's", (env) => [EnvModule.forRoot(Keys, { env }), feature(MailConfig)]],
      ["the root's", (env) => [EnvModule.forRoot(MailConfig, { env }), feature(Keys)]],
    ])('in %s printed value', async (_name, importsWith) => {
      const app = await boot({ imports: importsWith({ KEY: 'correct-horse', MAIL_FROM: 'key=correct-horse' }) });
      const mail = app.get(MailConfig);
      expect([mail.from, JSON.stringify(mail)]).toEqual(['key=correct-horse', '{"from":"key=********"}']);
    });

    test("in a lazy feature's issue", async () => {
      const loader = (await boot({ imports: [EnvModule.forRoot(Keys, { env: misplaced })] })).get(LazyModuleLoader);
      await expect(loader.load(() => feature(QueueConfig))).rejects.toMatchObject({ message });
    });

    test("in a source's failure and its cause", async () => {
      const sources = [{ name: 'vault', read: () => Promise.reject(new Error('bad token hunter22')) }];
      const root = EnvModule.forRoot(QueueConfig, { env: { KEY: 'hunter22', QUEUE_SIZE: '1' }, sources });
      await expect(boot({ imports: [root, feature(Keys)] })).rejects.toMatchObject({
        message: 'The configuration has 1 problem:\n\n  - The source vault failed: bad token ********.',
        cause: { message: 'bad token ********' },
      });
    });
  });

  test('gives two modules the same instance', async () => {
    const app = await boot({
      imports: [feature(MailConfig), feature(MailConfig), EnvModule.forRoot(AppConfig, { env })],
    });
    const [first, second] = app.get(MailConfig, { each: true });
    expect(first).toBe(second);
  });

  test('keeps applications apart that start at the same time', async () => {
    const shared = feature(MailConfig);
    const root = (own: object) => EnvModule.forRoot(AppConfig, { env: { DB_HOST: 'db', ...own } });
    const [plain, first, second, bad] = await Promise.all([
      boot({ imports: [root({})] }),
      boot({ imports: [shared, feature(QueueConfig), root({ MAIL_FROM: 'first', QUEUE_SIZE: '1' })] }),
      boot({ imports: [root({ MAIL_FROM: 'second' }), shared] }),
      variablesAtFault(boot({ imports: [shared, root({})] })),
    ]);
    expect([plain.get(AppConfig).port, first.get(MailConfig).from, second.get(MailConfig).from, bad]).toEqual([
      3000,
      'first',
      'second',
      ['MAIL_FROM'],
    ]);
  });

  test('works in a lazy module, also after a bad one and after the time limit of boot', async () => {
    const abort = new AbortController();
    const root = EnvModule.forRoot(AppConfig, { env: { ...env, QUEUE_SIZE: 'x' }, signal: abort.signal });
    const loader = (await boot({ imports: [root] })).get(LazyModuleLoader);
    abort.abort();
    expect(await variablesAtFault(loader.load(() => feature(QueueConfig)))).toEqual(['QUEUE_SIZE']);
    expect((await loader.load(() => feature(MailConfig))).get(MailConfig, { strict: false }).from).toBe('shop');
  });

  test('is checked at boot, and its names are known, when the root module imports a lazy feature too', async () => {
    const root = EnvModule.forRoot(AppConfig, { env, sources: [commandLine(['--mail-from=a'])], unknown: 'error' });
    const app = await boot({ imports: [root, EnvModule.forFeature(MailConfig)] });
    const lazy = await app.get(LazyModuleLoader).load(() => feature(MailConfig));
    expect(lazy.get(MailConfig, { strict: false })).toBe(app.get(MailConfig));
  });

  test("has its names known at boot though its module is lazy, and another's mistake does no harm", async () => {
    @Config({ prefix: 'SHOP_' })
    class Shop {
      @Default(1) size!: number;
    }
    @Config({ prefix: 'SHOP_REPORT_', ignore: [/^SHOP_/] })
    class Reports {
      @EnvVar() hour!: number;
      @Nested(() => DatabaseConfig, { each: 'list' }) dbs!: DatabaseConfig[];
    }
    class Broken {
      @EnvVar('A') text!: string;
      @EnvVar('A') count!: number;
    }
    const lazy = feature(Reports);
    feature(Broken);
    inFolder({ 'app.yaml': 'dbs: [{ host: a }]' });
    const start = (given: Record<string, string>) => {
      const options = { env: given, sources: [configFile('app.yaml')], unknown: 'error' } as const;
      return boot({ imports: [EnvModule.forRoot(Shop, options)] });
    };
    const app = await start({ SHOP_REPORT_HOUR: '3', SHOP_REPORT_DBS_1_HOST: 'b' });
    const loaded = await app.get(LazyModuleLoader).load(() => lazy);
    expect(loaded.get(Reports, { strict: false })).toEqual({ hour: 3, dbs: [{ host: 'a' }, { host: 'b' }] });
    expect(await variablesAtFault(start({ SHOP_REPORT_DAY: '3' }))).toEqual(['SHOP_REPORT_DAY']);
  });

  test('works under an instanceDecorator that wraps functions', async () => {
    class Reports {
      @Nested(() => MailConfig, { prefix: 'MAIL_' }) mail!: MailConfig;
    }
    const instanceDecorator = (value) => (typeof value === 'function' ? new Proxy(value, {}) : value);
    const app = await NestFactory.createApplicationContext(
      moduleOf({ imports: [EnvModule.forRoot(AppConfig, { env }), feature(Reports)] }),
      { logger: false, abortOnError: false, instrument: { instanceDecorator } },
    );
    expect([app.get(DatabaseConfig).host, app.get(MailConfig).from]).toEqual(['db', 'shop']);
  });

  test('says when there is no root', async () => {
    await expect(boot({ imports: [feature(MailConfig)] })).rejects.toThrow(
      'EnvModule.forFeature(MailConfig) has no root.\nFix: import EnvModule.forRoot() once in the application, with options that need no feature.',
    );
  });

  test('says when its class is a section of the root', async () => {
    const imports = [EnvModule.forRoot(AppConfig, { env }), feature(DatabaseConfig)];
    await expect(boot({ imports })).rejects.toThrow(
      'EnvModule.forFeature(DatabaseConfig) loads a class that AppConfig has at db.',
    );
  });
});

describe('forRootAsync', () => {
  const vault = (values: object) => ({
    imports: [moduleOf({ providers: [{ provide: 'vault', useValue: values }], exports: ['vault'] })],
    inject: ['vault'],
    useFactory: (values: typeof env) => Promise.resolve({ env: {}, sources: [{ name: 'vault', read: () => values }] }),
  });

  test('takes its options from other providers, for features too', async () => {
    const imports = [feature(MailConfig), EnvModule.forRootAsync(AppConfig, vault(env))];
    const app = await boot({ imports, providers: [Orders] });
    expect([app.get(Orders).db.host, app.get(MailConfig).from]).toEqual(['db', 'shop']);
  });

  test.each([
    [{}, ['DB_HOST', 'MAIL_FROM']],
    [{ DB_HOST: 'db' }, ['MAIL_FROM']],
  ])('gives one report for %p, before anything that injects a config is built', async (values, variables) => {
    const client = { provide: 'client', inject: [DatabaseConfig], useFactory: jest.fn() };
    const imports = [feature(MailConfig), EnvModule.forRootAsync(AppConfig, vault(values))];
    expect(await variablesAtFault(boot({ imports, providers: [client] }))).toEqual(variables);
    expect(client.useFactory).not.toHaveBeenCalled();
  });

  test('needs no environment when the root is overridden', async () => {
    const imports = [EnvModule.forRootAsync(AppConfig, { useFactory: () => ({ env: {} }) })];
    const builder = Test.createTestingModule({ imports, providers: [Orders] });
    const app = await builder
      .overrideProvider(AppConfig)
      .useValue({ db: { host: 'fake' } })
      .compile();
    expect(app.get(Orders).db.host).toBe('fake');
  });

  test('stops with the error of its factory, and no feature says that there is no root', async () => {
    const root = EnvModule.forRootAsync(AppConfig, { useFactory: () => Promise.reject(new Error('sealed')) });
    await expect(boot({ imports: [feature(MailConfig), root] })).rejects.toThrow('sealed');
  });

  test('says that it needs the class', () => {
    // @ts-expect-error -- the mistake under test
    expect(() => EnvModule.forRootAsync(vault(env))).toThrow('needs the class and a useFactory');
  });

  test.each([
    undefined,
    [envFile('.env')],
    loadConfig(AppConfig, { env }),
    new AppConfig(),
    { env, port: 1 },
    { name: 'vault', read: () => env },
  ])('refuses %p as options', async (given) => {
    const root = EnvModule.forRootAsync(AppConfig, { useFactory: () => given as object });
    await expect(boot({ imports: [root] })).rejects.toThrow('did not return load options');
  });
});

describe('a section class that is used twice', () => {
  class Replicated {
    @Nested(() => DatabaseConfig) primary!: DatabaseConfig;
    @Nested(() => DatabaseConfig) replica!: DatabaseConfig;
  }
  class Reports {
    @Nested(() => DatabaseConfig) archive!: DatabaseConfig;
  }
  const hosts = { ...env, PRIMARY_HOST: 'a', REPLICA_HOST: 'b', ARCHIVE_HOST: 'c' };

  test('is injected by the token of each path', async () => {
    @Injectable()
    class Reader {
      constructor(@Inject(configToken(Replicated, 'replica')) readonly db: DatabaseConfig) {}
    }
    const app = await boot({ imports: [EnvModule.forRoot(Replicated, { env: hosts })], providers: [Reader] });
    expect([app.get(configToken(Replicated, 'primary')).host, app.get(Reader).db.host]).toEqual(['a', 'b']);
    expect(() => app.get(DatabaseConfig)).toThrow('scoped provider');
  });

  test('stops boot when it is injected by its class', async () => {
    await expect(
      boot({ imports: [EnvModule.forRoot(Replicated, { env: hosts })], providers: [Orders] }),
    ).rejects.toThrow(
      'DatabaseConfig cannot be injected by its class, because that does not say which one is meant: Replicated.primary, Replicated.replica.\n' +
        "Fix: inject configToken(Replicated, 'primary') or configToken(Replicated, 'replica').",
    );
  });

  test.each(['first', 'last'])('by a feature and by the root, imported %s, fails when it is read', async (where) => {
    const imports = [EnvModule.forRoot(AppConfig, { env: hosts }), EnvModule.forFeature(Reports)];
    if (where === 'last') imports.reverse();
    const app = await boot({ imports });
    const tokens = [configToken(AppConfig, 'db'), configToken(Reports, 'archive')];
    expect(tokens.map((token) => app.get(token).host)).toEqual(['db', 'c']);
    const { db } = (await boot({ imports, providers: [Orders] })).get(Orders);
    expect(() => db.host).toThrow("configToken(Reports, 'archive')");
  });

  test('by a feature and by the root lets a library look through every provider, but makes no empty copy', async () => {
    const imports = [DiscoveryModule, EnvModule.forRoot(AppConfig, { env: hosts }), feature(Reports)];
    const app = await boot({ imports, providers: [Orders] });
    const shared = app
      .get(DiscoveryService)
      .getProviders()
      .flatMap(({ token, instance }) => (token === DatabaseConfig ? [instance] : []));
    const valuesOf = (instance) => [
      ...Object.values(instance),
      ...[instance, Object.getPrototypeOf(instance)].flatMap((owner) =>
        Object.getOwnPropertyNames(owner).map((name) => instance[name]),
      ),
    ];
    expect(shared.map((instance) => valuesOf(instance).includes(DatabaseConfig))).toEqual([true, true]);

    const { db } = app.get(Orders);
    expect(db).toBeInstanceOf(DatabaseConfig);
    for (const use of [() => ({ ...db }), () => JSON.stringify(db), () => db.host])
      expect(use).toThrow('DatabaseConfig cannot be injected by its class');
  });

  test('by a feature and by the root has its lifecycle hooks called on the real sections alone', async () => {
    const seen: string[] = [];
    class Hooked extends DatabaseConfig {
      onModuleInit() {
        seen.push(`start ${this.host}`);
      }
      onApplicationShutdown() {
        seen.push(`stop ${this.host}`);
      }
    }
    class Root {
      @Nested(() => Hooked) primary!: Hooked;
    }
    class Feature {
      @Nested(() => Hooked) archive!: Hooked;
    }
    await (await boot({ imports: [EnvModule.forRoot(Root, { env: hosts }), feature(Feature)] })).close();
    expect(seen.sort()).toEqual(['start a', 'start c', 'stop a', 'stop c']);
  });

  test('in different applications is not ambiguous', async () => {
    const imports = [EnvModule.forFeature(Reports), EnvModule.forRoot(MailConfig, { env: hosts })];
    const app = await boot({ imports, providers: [Orders] });
    expect([app.get(Orders).db.host, app.get(DatabaseConfig).host]).toEqual(['c', 'c']);
  });
});
