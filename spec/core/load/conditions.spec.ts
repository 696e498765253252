import { Transform } from 'class-transformer';
import { IsIn, Max, MaxLength } from 'class-validator';
import { ConfigDefinitionError, Default, Enum, EnvVar, explainConfig, Nested, read, Secret } from 'envclass';
import { testConfig } from 'envclass/testing';
import { attempt, classOf, messages } from '../../support/load';

describe('when', () => {
  class S3 {
    @EnvVar() bucket!: string;
    @EnvVar() region!: string;
    @EnvVar() @Default(3) retries!: number;
  }
  class Disk {
    @EnvVar() @Default('/data') dir!: string;
  }
  class Storage {
    @Nested(() => S3, { prefix: 'S3_', optional: true, when: (it: Storage) => it.driver === 's3' }) s3?: S3;
    @Nested(() => Disk, { when: (it: Storage) => it.isLocal }) disk?: Disk;
    @Nested(() => Disk, { each: 'list', when: (it: Storage) => it.isLocal }) mirrors?: Disk[];
    @Enum(['s3', 'disk']) @Default('disk') driver!: 's3' | 'disk';

    get isLocal() {
      return this.driver === 'disk';
    }
  }

  test('false leaves the section undefined, and its variables neither read nor unknown', () => {
    const env = { APP_S3_RETRIES: 'many', APP_S3_BUCKET: '"b"', APP_MIRRORS_0_DIR: '/m' };
    const { value, warnings } = attempt(Storage, { prefix: 'APP_', env });
    expect(value).toEqual({ s3: undefined, disk: { dir: '/data' }, mirrors: [{ dir: '/m' }], driver: 'disk' });
    expect(warnings).toEqual([]);
    expect(explainConfig(value as Storage).map(({ path }) => path)).toEqual(['disk.dir', 'mirrors.0.dir', 'driver']);
  });

  test('true builds and checks it, even when it is optional and nothing is set', () => {
    expect(messages(Storage, { DRIVER: 's3' })).toEqual([
      'S3_BUCKET is not set. Expected text.\nHint: The section s3 is in use because DRIVER is "s3" (environment).',
      'S3_REGION is not set. Expected text.',
    ]);
    const { value } = attempt(Storage, { env: { DRIVER: 'S3', S3_BUCKET: 'b', S3_REGION: 'r', MIRRORS_5_DIR: '/m' } });
    expect(value).toEqual({ driver: 's3', s3: { bucket: 'b', region: 'r', retries: 3 } });
    expect([value?.s3 instanceof S3, Object.isFrozen(value?.s3)]).toEqual([true, true]);
  });

  test('a bad switch is the only issue', () => {
    expect(messages(Storage, { DRIVER: 'ftp' })).toEqual(['DRIVER is "ftp" (environment). Expected one of s3, disk.']);
  });

  test('testConfig follows it', () => {
    expect(testConfig(Storage, { driver: 's3', s3: { bucket: 'b', region: 'r' } }).disk).toBeUndefined();
  });

  test('a throw is an issue', () => {
    class App {
      @Nested(() => Disk, { when: () => JSON.parse('{').x }) disk?: Disk;
    }
    expect(attempt(App).issues).toEqual([
      { kind: 'invalid', path: 'disk', message: expect.stringMatching(/^disk: its when threw: .*JSON/) },
    ]);
  });
});

describe('requiredWhen', () => {
  class Mail {
    @EnvVar({ requiredWhen: (mail: Mail) => mail.user !== undefined }) password?: string;
    @EnvVar({ optional: true }) user?: string;
  }

  test('leaves a field optional unless it holds, and then says why', () => {
    expect(attempt(Mail).value).toEqual({ password: undefined, user: undefined });
    expect(attempt(Mail, { env: { USER: 'ann', PASSWORD: 'x' } }).value).toEqual({ password: 'x', user: 'ann' });
    expect(attempt(Mail, { env: { USER: 'ann' } }).issues).toEqual([
      {
        kind: 'missing',
        variable: 'PASSWORD',
        path: 'password',
        message: 'PASSWORD is not set. Expected text.\nHint: It is required because USER is "ann" (environment).',
      },
    ]);
  });

  test('two fields may each be required when the other is not set, and the reason shows no secret', () => {
    class Login {
      @EnvVar({ requiredWhen: (it: Login) => !it.key }) token?: string;
      @EnvVar({ requiredWhen: (it: Login) => !it.token }) @Secret() key?: string;
      @EnvVar({ requiredWhen: (it: Login) => Boolean(it.key) }) keyId?: string;
    }
    expect(messages(Login, { TOKEN: 't' })).toEqual([]);
    expect(messages(Login)).toEqual([
      'KEY is not set, nor is KEY_FILE. Expected text.\nHint: It is required because TOKEN is not set.',
    ]);
    expect(messages(Login, { KEY: 'k' })).toEqual([
      'KEY_ID is not set. Expected text.\nHint: It is required because KEY is set (environment).',
    ]);
  });
});

describe('defaultFrom', () => {
  class Db {
    @EnvVar() @Default('db') host!: string;
    @EnvVar({ optional: true }) @Secret() password?: string;
  }
  class App {
    @EnvVar({ defaultFrom: (app: App) => `${app.url}/health` }) @MaxLength(40) health!: string;
    @EnvVar({ defaultFrom: (app: App) => `http://${app.host}:${app.port + 1}` }) url!: string;
    @EnvVar() @Transform(({ value }) => value.toLowerCase()) host: string = 'localhost';
    @EnvVar() @Default(79) port!: number;
    @EnvVar({ optional: true, defaultFrom: ({ db }: App) => db.password && btoa(db.password) }) basic?: string;
    @Nested(() => Db) db!: Db;
  }

  test('sees loaded, typed and transformed values in any order, and loses to a variable', () => {
    expect(attempt(App, { env: { HOST: 'Shop.Test' } }).value).toMatchObject({
      health: 'http://shop.test:80/health',
      basic: undefined,
    });
    expect(attempt(App, { env: { URL: 'https://x' } }).value?.health).toBe('https://x/health');
    expect(testConfig(App, { port: 1 }).url).toBe('http://localhost:2');
  });

  test('is checked like any default', () => {
    expect(messages(App, { URL: `https://${'x'.repeat(30)}` })).toEqual([
      `HEALTH is "https://${'x'.repeat(30)}/health" (default), but must be shorter than or equal to 40 characters.`,
    ]);
    expect(messages(classOf(['A'], { type: read.port(), defaultFrom: () => 70_000 }))).toEqual([
      'A is "70000" (default). Expected a port from 0 to 65535.',
    ]);
  });

  test('adds no issue when it reads a failed field', () => {
    expect(messages(App, { PORT: 'x' })).toEqual(['PORT is "x" (environment). Expected a number.']);
  });

  test('made from a secret is a secret', () => {
    const { value } = attempt(App, { env: { DB_PASSWORD: 'hunter22' } });
    expect(value?.basic).toBe(btoa('hunter22'));
    expect(JSON.parse(JSON.stringify(value))).toMatchObject({ basic: '********', url: 'http://localhost:80' });
  });

  test('that throws is an issue, without its words if it read a secret', () => {
    class Throws {
      @EnvVar() @Secret() key!: string;
      @EnvVar({ defaultFrom: (it: Throws) => BigInt(it.key.slice(0, 3)) }) a!: bigint;
      @EnvVar({ defaultFrom: () => BigInt('x') }) b!: bigint;
    }
    expect(messages(Throws, { KEY: 'hunter22' })).toEqual([
      'A is not set, and its defaultFrom threw.',
      'B is not set, and its defaultFrom threw: Cannot convert x to a BigInt.',
    ]);
  });

  test('sees lists and maps of sections, each item has its own, and a transform cannot change the original', () => {
    class Server {
      @EnvVar() host!: string;
      @EnvVar({ defaultFrom: (server: Server) => server.host.toUpperCase() }) label!: string;
    }
    class Fleet {
      @EnvVar({ defaultFrom: (it: Fleet) => [it.list[1]?.label, it.map['eu']?.label, it.tags].join() }) all!: string;
      @EnvVar({ type: read.list() }) @Transform(({ value }) => value.reverse()) tags!: string[];
      @Nested(() => Server, { each: 'list' }) list!: Server[];
      @Nested(() => Server, { each: 'map' }) map!: Record<string, Server>;
    }
    const env = { LIST_0_HOST: 'a', LIST_1_HOST: 'b', MAP_EU_HOST: 'c', TAGS: '1,2' };
    expect(attempt(Fleet, { env }).value).toMatchObject({ all: 'B,C,2,1', tags: ['2', '1'] });
  });

  test("loses to a stage's default, and a subclass replaces it or is replaced by it", () => {
    class Base {
      @EnvVar({ defaultFrom: () => 'derived' }) @Default('staged', { in: ['test'] }) a!: string;
      @EnvVar({ defaultFrom: () => 'derived' }) b!: string;
      @EnvVar({ defaultFrom: () => 'derived' }) c!: string;
      @EnvVar() @Default('fixed') d!: string;
    }
    class Child extends Base {
      @Default('child') declare b: string;
      override c = 'initial';
      @EnvVar({ defaultFrom: () => 'child' }) declare d: string;
    }
    expect(attempt(Child).value).toEqual({ a: 'derived', b: 'child', c: 'initial', d: 'child' });
    expect(attempt(Child, { env: { NODE_ENV: 'test' } }).value?.a).toBe('staged');
  });

  test('a cycle, a promise and a second default are definition errors', () => {
    class Loop {
      @EnvVar({ defaultFrom: (it: Loop) => it.b }) a!: string;
      @EnvVar({ defaultFrom: (it: Loop) => it.a }) b!: string;
    }
    expect(() => attempt(Loop)).toThrow(ConfigDefinitionError);
    expect(() => attempt(Loop)).toThrow(
      'Loop.a has a defaultFrom that depends on itself: a → b → a.\nFix: let one of these functions do without the next field.',
    );
    expect(() => attempt(classOf(['A'], { type: String, defaultFrom: () => Promise.resolve('x') }))).toThrow(
      'The defaultFrom of Sample.A returned a promise',
    );
    expect(() => attempt(classOf(['A'], { type: String, defaultFrom: () => 'x' }, Default('y')))).toThrow(
      'Sample.A has two defaults that always apply.',
    );
  });
});

test('a function that read a field which then breaks a rule adds no issue', () => {
  class S3 {
    @EnvVar() bucket!: string;
  }
  class App {
    @EnvVar() @IsIn(['s3', 'disk']) driver!: string;
    @Nested(() => S3, { when: (app: App) => app.driver !== 'disk' }) s3?: S3;
    @EnvVar({ requiredWhen: (app: App) => app.admin > 0 }) token?: string;
    @EnvVar({ defaultFrom: (app: App) => app.port + 1 }) @Max(99) admin!: number;
    @EnvVar() @Max(99) port!: number;
  }
  expect(attempt(App, { env: { DRIVER: 'dsik', PORT: '100' } }).issues.map(({ variable }) => variable)).toEqual([
    'DRIVER',
    'PORT',
  ]);
});

test('a function cannot change a URL, and null is no value for a required field', () => {
  class App {
    @EnvVar({ type: read.url() }) url!: URL;
    @EnvVar({ defaultFrom: ({ url }: App) => Object.assign(url, { pathname: '/api' }).href }) api!: string;
  }
  expect(JSON.stringify(attempt(App, { env: { URL: 'https://h' } }).value)).toBe(
    '{"url":"https://h/","api":"https://h/api"}',
  );
  expect(messages(classOf(['A'], { type: String, defaultFrom: () => null }))).toEqual(['A is not set. Expected text.']);
});

test('a reason masks a password as any message does', () => {
  class App {
    @EnvVar() dsn!: string;
    @EnvVar({ requiredWhen: (app: App) => app.dsn !== '' }) ca?: string;
  }
  expect(messages(App, { DSN: 'root:hunter22@tcp(h)/db' })).toEqual([
    'CA is not set. Expected text.\nHint: It is required because DSN is "root:********@tcp(h)/db" (environment).',
  ]);
});

test('an option of the wrong kind is a definition error', () => {
  class Merged {
    @Nested(() => classOf(['A']), { each: 'list', merge: 'replce' as never }) all!: object[];
  }
  expect(() => attempt(Merged)).toThrow('Merged.all has an unknown merge.');
  expect(() => attempt(classOf(['A'], { type: String, requiredWhen: true as never }))).toThrow(
    'Sample.A has a requiredWhen that is no function.',
  );
});

test('a hint says that an empty field which requiredWhen read is not set', () => {
  class App {
    @EnvVar({ requiredWhen: (app: App) => !app.token }) user!: string;
    @EnvVar({ requiredWhen: (app: App) => !app.user }) token!: string;
  }
  expect(attempt(App, { env: { USER: '' } }).messages).toEqual([
    'TOKEN is not set. Expected text.\nHint: It is required because USER is not set.',
  ]);
});
