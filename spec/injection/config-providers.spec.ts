import { ConfigError, Default, EnvVar, Nested, configProviders, configToken, loadConfig } from 'envclass';
import { container as rootContainer, injectable } from 'tsyringe';
import { runSample } from '../support/sample';

class PoolConfig {
  @EnvVar() @Default(10) size!: number;
}

class DatabaseConfig {
  @EnvVar() host!: string;
  @Nested(() => PoolConfig) pool!: PoolConfig;
}

class AppConfig {
  @Nested(() => DatabaseConfig) db!: DatabaseConfig;
}

class Replicated {
  @Nested(() => DatabaseConfig) primary!: DatabaseConfig;
  @Nested(() => DatabaseConfig, { optional: true }) replica?: DatabaseConfig;
}

const AMBIGUOUS =
  'DatabaseConfig cannot be injected by its class, because that does not say which one is meant: Replicated.primary, Replicated.replica.\n' +
  "Fix: inject configToken(Replicated, 'primary') or configToken(Replicated, 'replica').";

@injectable()
class Orders {
  constructor(readonly db: DatabaseConfig) {}
}

test('lists the class and its sections at every depth', () => {
  const config = loadConfig(AppConfig, { env: { DB_HOST: 'db' } });
  const expected = [
    { provide: AppConfig, useValue: config },
    { provide: DatabaseConfig, useValue: config.db },
    { provide: PoolConfig, useValue: config.db.pool },
  ];
  expect(configProviders(AppConfig, { env: { DB_HOST: 'db' } })).toEqual(expected);
  expect(configProviders(config)).toEqual(expected);
  expect(configProviders(config)[1]?.useFactory()).toBe(config.db);
});

test('lists a section that is switched off as undefined, with those inside it', () => {
  class Switched {
    @EnvVar() remote!: boolean;
    @Nested(() => DatabaseConfig, { when: (app: Switched) => app.remote }) db?: DatabaseConfig;
  }
  const sectionsFor = (env: Record<string, string>) =>
    configProviders(Switched, { env, strict: true })
      .slice(1)
      .map(({ useFactory }) => useFactory());
  expect(sectionsFor({ REMOTE: 'false', DB_POOL_SIZE: 'not read' })).toEqual([undefined, undefined]);
  expect(sectionsFor({ REMOTE: 'true', DB_HOST: 'db' })).toEqual([{ host: 'db', pool: { size: 10 } }, { size: 10 }]);
});

test("takes the load's separator, also where two names would collide without it", () => {
  class Separated {
    @EnvVar() dbHost!: boolean;
    @Nested(() => DatabaseConfig) db!: DatabaseConfig;
  }
  const [, db] = configProviders(Separated, { separator: '__', env: { DB_HOST: 'true', DB__HOST: 'db' } });
  expect(db).toEqual({ provide: DatabaseConfig, useValue: { host: 'db', pool: { size: 10 } } });
});

test('throws the report of a bad environment', () => {
  expect(() => configProviders(AppConfig, { env: {} })).toThrow(ConfigError);
});

test('refuses an object that no load made', () => {
  expect(() => configProviders(new AppConfig())).toThrow('configProviders was given neither a config class nor');
});

test('refuses the class of the items of a list, and of the sections in them', () => {
  class Sharded {
    @Nested(() => DatabaseConfig, { each: 'list' }) shards!: DatabaseConfig[];
  }
  const [, ...sections] = configProviders(Sharded, { env: { SHARDS_0_HOST: 'a' } });
  expect(sections.map(({ provide }) => provide)).toEqual([DatabaseConfig, PoolConfig]);
  expect(sections[1]?.useFactory).toThrow('which one is meant: Sharded.shards.<n>.pool.\nFix: inject Sharded.');
});

describe('in tsyringe', () => {
  function containerOf(type: new () => object, env: Record<string, string>, how: 'useValue' | 'useFactory') {
    const container = rootContainer.createChildContainer();
    for (const { provide, useValue, useFactory } of configProviders(type, { env })) {
      if (how === 'useValue') container.register(provide, { useValue });
      else container.register(provide, { useFactory });
    }
    return container;
  }

  test.each(['useValue', 'useFactory'] as const)('a section is injected by class or by token, with %s', (how) => {
    expect(containerOf(AppConfig, { DB_HOST: 'db' }, how).resolve(Orders).db.host).toBe('db');
    const container = containerOf(Replicated, { PRIMARY_HOST: 'a', REPLICA_HOST: 'b', REPLICA_POOL_SIZE: '2' }, how);
    expect(container.resolve(configToken(Replicated, 'primary'))).toMatchObject({ host: 'a' });
    expect(container.resolve(configToken(Replicated, 'replica.pool'))).toMatchObject({ size: 2 });
  });

  test('a class that is used twice fails on injection with useFactory, even when one use is absent', () => {
    const container = containerOf(Replicated, { PRIMARY_HOST: 'a' }, 'useFactory');
    expect(() => container.resolve(Orders)).toThrow(AMBIGUOUS.split('\n')[0]);
    expect(container.resolve(configToken(Replicated, 'replica'))).toBeUndefined();
  });

  test('a class that is used twice fails on first use with useValue', () => {
    const { db } = containerOf(Replicated, { PRIMARY_HOST: 'a' }, 'useValue').resolve(Orders);
    expect(() => db.host).toThrow(AMBIGUOUS);
    expect(() => ({ ...db })).toThrow(AMBIGUOUS);
  });
});

test('configToken refuses a path that is not one section', () => {
  expect(() => configToken(AppConfig, 'db.host')).toThrow(
    'AppConfig has no single section at "db.host".\nFix: name one of db, db.pool, or inject AppConfig itself.',
  );
  expect(() => configToken(PoolConfig, 'size')).toThrow('Fix: inject PoolConfig itself.');
});

// InversifyJS is ESM only, so it runs outside jest.
test('the sample works in tsyringe and in InversifyJS', () => {
  const lines = (name: string) => [
    `${name}: writes to db-1, reads from db-2, caches for 60000 ms`,
    `${name}: DatabaseConfig cannot be injected by its class, because that does not say which one is meant: AppConfig.primary, AppConfig.replica.`,
    "Fix: inject configToken(AppConfig, 'primary') or configToken(AppConfig, 'replica').",
  ];
  expect(runSample('containers')).toEqual({
    status: 0,
    stdout: `${[...lines('tsyringe'), ...lines('InversifyJS')].join('\n')}\n`,
    stderr: '',
  });
});
