import { Injectable, Module } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import { Config, Default, loadConfig, Nested, sectionOf, type Issue } from 'envclass';
import { EnvModule } from 'envclass/nest';
import { testConfig } from 'envclass/testing';
import { boot, feature } from './support';

class DatabaseConfig {
  @Default('localhost') host!: string;
}

class AppConfig {
  @Nested(() => DatabaseConfig) db!: DatabaseConfig;
}

@Config({ prefix: 'MAIL_' })
class MailConfig {
  @Default('log') @Default('smtp', { in: ['staging'] }) transport!: string;
}

const root = (options = {}) => EnvModule.forRoot(AppConfig, { env: { DB_HOST: 'db-1' }, ...options });

function listing(...providers: object[]) {
  @Module({ providers: providers as never })
  class OrdersModule {}
  return OrdersModule;
}

describe('a config class in providers', () => {
  test.each([
    ['AppConfig', AppConfig],
    ['DatabaseConfig', DatabaseConfig],
    ['MailConfig', MailConfig],
    ['AppConfig', { provide: 'CONFIG', useClass: AppConfig }],
  ])('stops boot, and names the module and %s', async (name, provider) => {
    await expect(boot({ imports: [root(), feature(MailConfig), listing(provider)] })).rejects.toThrow(
      `OrdersModule lists ${name} in its providers, so Nest would inject an instance that was never loaded.\nFix: remove it`,
    );
  });

  test.each([MailConfig, { provide: 'MAIL', useClass: MailConfig }])(
    'gets advice if nothing loads that class (%#)',
    async (provider) => {
      const warned: Issue[] = [];
      const onWarning = (issue: Issue) => warned.push(issue);
      await boot({ imports: [root({ onWarning, strict: true }), listing(provider)] });
      await boot({ imports: [root({ onWarning, ignore: ['MailConfig'] }), listing(provider)] });
      expect(warned).toMatchObject([
        { advice: true, message: expect.stringContaining('Import EnvModule.forFeature(MailConfig) in its place') },
      ]);
    },
  );

  test('is not a value, a factory or a class that stands in for one', async () => {
    class Fake extends DatabaseConfig {
      override host = 'fake';
    }
    const onWarning = jest.fn();
    const providers = [
      { provide: AppConfig, useValue: testConfig(AppConfig) },
      { provide: MailConfig, useFactory: () => testConfig(MailConfig) },
      { provide: DatabaseConfig, useClass: Fake },
      { provide: 'DB', useClass: Fake },
    ];
    await boot({ imports: [root({ onWarning }), listing(...providers)] });
    expect(onWarning).not.toHaveBeenCalled();
  });

  test('may be overridden in a test', async () => {
    const config = testConfig(AppConfig, { db: { host: 'test-db' } });
    const app = await Test.createTestingModule({ imports: [root(), listing(AppConfig)] })
      .overrideProvider(AppConfig)
      .useValue(config)
      .overrideProvider(DatabaseConfig)
      .useClass(DatabaseConfig)
      .compile();
    expect(app.get(AppConfig)).toBe(config);
  });
});

test("a feature is in the root's stage", async () => {
  @Config({ stageVariable: 'APP_ENV' })
  class Staged extends AppConfig {}
  const env = { NODE_ENV: 'production', APP_ENV: 'staging' };
  for (const module of [EnvModule.forRoot(Staged, { env }), root({ env, stageVariable: 'APP_ENV' })]) {
    const app = await boot({ imports: [module, feature(MailConfig)] });
    expect(app.get(MailConfig).transport).toBe('smtp');
  }
});

describe('sectionOf', () => {
  const Db = sectionOf(AppConfig, 'db');

  test("as the root is injected by the section's own class", async () => {
    @Injectable()
    class Migrator {
      constructor(readonly db: DatabaseConfig) {}
    }
    const env = { DB_HOST: 'db-1' };
    for (const module of [EnvModule.forRoot(Db, { env }), EnvModule.forRoot(loadConfig(Db, { env }))]) {
      const app = await boot({ imports: [module], providers: [Migrator] });
      expect(app.get(Migrator).db.host).toBe('db-1');
    }
  });

  test("as the root stops boot if a module lists the section's class", async () => {
    await expect(boot({ imports: [EnvModule.forRoot(Db, { env: {} }), listing(DatabaseConfig)] })).rejects.toThrow(
      'OrdersModule lists DatabaseConfig in its providers',
    );
  });

  test('as a feature of its own root leaves its sections injectable', async () => {
    class Shop {
      @Nested(() => AppConfig) app!: AppConfig;
    }
    const shop = EnvModule.forRoot(Shop, { env: { APP_DB_HOST: 'db-1' } });
    const app = await boot({ imports: [shop, feature(sectionOf(Shop, 'app'))] });
    expect(app.get(DatabaseConfig).host).toBe('db-1');
  });

  test("as a feature has the prefix that the root's options give", async () => {
    const app = await boot({ imports: [root({ prefix: 'EU_', env: { EU_DB_HOST: 'db-eu' } }), feature(Db)] });
    expect(app.get(Db).host).toBe('db-eu');
  });
});
