import { Config, Default, describeConfig, Enum, EnvVar, loadConfig, Nested, read, Secret } from 'envclass';
import { attempt, messages } from '../../support/load';

const variables = (...args: Parameters<typeof describeConfig>) =>
  describeConfig(...args).map(({ variable }) => variable);

describe('names', () => {
  test.each([
    ['mainHost', 'MAIN_HOST'],
    ['myHTTPClient', 'MY_HTTP_CLIENT'],
    ['http2Client', 'HTTP2_CLIENT'],
    ['port2', 'PORT2'],
    ['main_host', 'MAIN_HOST'],
    ['allowedIPs', 'ALLOWED_IPS'],
    ['userIDsToSkip', 'USER_IDS_TO_SKIP'],
    ['useTLSIssuer', 'USE_TLS_ISSUER'],
    ['API_KEY', 'API_KEY'],
  ])('%s is read from %s', (property, variable) => {
    class Sample {}
    EnvVar({ type: String })(Sample.prototype, property);
    expect(variables(Sample)).toEqual([variable]);
  });

  @Config({ prefix: 'CACHE_' })
  class Cache {
    @EnvVar('TTL') lifetime!: number;
  }
  class Db {
    @EnvVar() mainHost!: string;
    @EnvVar('DATABASE_URL', { absolute: true }) url!: string;
  }
  @Config({ prefix: 'APP_' })
  class App {
    @Nested(() => Db) readDb!: Db;
    @Nested(() => Cache) fast!: Cache;
    @Nested(() => Cache, { prefix: '' }) flat!: Cache;
  }

  test('prefixes join outermost first, and apply to explicit names but not to absolute ones', () => {
    expect(variables(App)).toEqual(['APP_READ_DB_MAIN_HOST', 'DATABASE_URL', 'APP_CACHE_TTL', 'APP_TTL']);
  });

  test("a load's prefix and naming win over the class's, and reach its sections", () => {
    expect(variables(App, { prefix: 'X_', naming: (p) => p.toUpperCase() })).toEqual([
      'X_READDB_MAINHOST',
      'DATABASE_URL',
      'X_CACHE_TTL',
      'X_TTL',
    ]);
  });

  test("a section's own naming holds inside it", () => {
    @Config({ naming: (p) => p.toLowerCase() })
    class Proxy {
      @EnvVar() http_proxy!: string;
    }
    class Outer {
      @Nested(() => Proxy) net!: Proxy;
    }
    expect([variables(Proxy), variables(Outer)]).toEqual([['http_proxy'], ['NET_http_proxy']]);
  });

  describe('aliases', () => {
    class Sample {
      @EnvVar({ aliases: ['B', 'C'], deprecatedNames: ['OLD'] }) a!: string;
    }

    test.each([
      [{ A: 'a', B: 'b' }, 'a', []],
      [{ C: 'c', B: 'b' }, 'b', []],
      [{ A: '', C: 'c' }, 'c', []],
      [{ OLD: 'old' }, 'old', ['OLD (environment) is deprecated. Rename it to A.']],
      [{ A: 'a', OLD: 'old' }, 'a', ['OLD (environment) is deprecated. It is not used here, so remove it.']],
    ])('are tried in order: %j', (env, a, warnings) => {
      expect(attempt(Sample, { env })).toMatchObject({ value: { a }, warnings });
    });

    test('are named when none is set', () => {
      expect(messages(Sample)).toEqual(['A is not set, nor is B or C. Expected text.']);
    });
  });
});

describe('types', () => {
  test('come from type, then @Enum, then the emitted type, then the default', () => {
    class Sample {
      @EnvVar({ type: read.port() }) @Enum([80]) explicit!: number;
      @Enum(['a']) choice!: string;
      @EnvVar() text!: string;
      @EnvVar() big!: bigint;
      @EnvVar() when!: Date;
      @EnvVar() site!: URL;
      @Default(true) union!: boolean | undefined;
      @Default(() => 5n) computed!: unknown;
      @EnvVar() initialised = 80;
      @EnvVar() ports = [80, 443];
      @Secret() key!: string;
    }
    expect(describeConfig(Sample).map(({ type }) => type)).toEqual([
      'port',
      'enum',
      'string',
      'bigint',
      'date',
      'url',
      'boolean',
      'bigint',
      'number',
      'list of number',
      'string',
    ]);
  });
});

describe('defaults', () => {
  test('stand in for an unset or empty value, never for a malformed one', () => {
    class Sample {
      @Default(3) a!: number;
      @EnvVar() b = 4;
      @EnvVar({ optional: true }) c?: number;
    }
    expect(attempt(Sample, { env: { A: '', C: '' } }).value).toEqual({ a: 3, b: 4, c: undefined });
    expect(attempt(Sample, { env: { A: 'x', B: 'x', C: 'x' } }).issues.map(({ kind }) => kind)).toEqual(
      Array(3).fill('unreadable'),
    );
  });

  test('false, 0 and the empty text are defaults too', () => {
    class Sample {
      @Default(false) a!: boolean;
      @Default(0) b!: number;
      @Default('') c!: string;
    }
    expect(attempt(Sample).value).toEqual({ a: false, b: 0, c: '' });
  });

  test('a function is called at each load that needs it', () => {
    let calls = 0;
    class Sample {
      @Default(() => ++calls) a!: number;
    }
    expect([{}, { A: '9' }, {}].map((env) => loadConfig(Sample, { env }).a)).toEqual([1, 9, 2]);
  });

  test('a function that throws or gives nothing is an issue', () => {
    class Sample {
      @Default(() => JSON.parse('') as string) a!: string;
      @Default((): string | undefined => undefined) b!: string;
    }
    expect(messages(Sample)).toEqual([
      'A is not set, and its default threw: Unexpected end of JSON input.',
      'B is not set. Expected text.',
    ]);
  });

  test("the user's own array is neither shared nor frozen", () => {
    const tags = ['a'];
    class Sample {
      @Default(tags) tags!: string[];
    }
    const config = loadConfig(Sample, { env: {} });
    expect([config.tags, Object.isFrozen(config.tags), Object.isFrozen(tags)]).toEqual([['a'], true, false]);
  });

  describe('with `in`', () => {
    class Sample {
      @Default('any') @Default('dev', { in: ['development'] }) @Default('test', { in: ['test'] }) a!: string;
      @Default('dev', { in: ['development', 'test'] }) b!: string;
    }

    test('apply by NODE_ENV, and win over one without', () => {
      expect(attempt(Sample, { env: { NODE_ENV: 'test' } }).value).toEqual({ a: 'test', b: 'dev' });
      expect(attempt(Sample, { env: { NODE_ENV: 'production', B: 'b' } }).value).toEqual({ a: 'any', b: 'b' });
    });

    test.each([{ NODE_ENV: 'TEST' }, { NODE_ENV: 'ci' }, { STAGE: 'test' }])(
      'agree with a field that reads NODE_ENV: %j',
      (env) => {
        class Staged extends Sample {
          @EnvVar('NODE_ENV', { aliases: ['STAGE'] }) @Enum({ Ci: 'test' }) stage!: string;
        }
        expect(attempt(Staged, { env }).value).toEqual({ stage: 'test', a: 'test', b: 'dev' });
        expect(messages(Staged, { NODE_ENV: 'other', B: 'b' })).toHaveLength(1);
      },
    );

    test('take NODE_ENV from the merged sources', () => {
      const sources = [{ name: 'file', read: () => ({ NODE_ENV: 'development' }) }];
      expect(attempt(Sample, { sources }).value).toEqual({ a: 'dev', b: 'dev' });
    });

    test.each([
      [{}, 'not set'],
      [{ NODE_ENV: 'dev' }, '"dev"'],
    ])('say why they did not apply: %j', (env, stage) => {
      expect(messages(Sample, env)).toEqual([
        `B is not set. Expected text.\nHint: It has a default only when NODE_ENV is development or test, and NODE_ENV is ${stage}.`,
      ]);
    });
  });
});

describe('inheritance', () => {
  @Config({ prefix: 'APP_' })
  class Base {
    @EnvVar({ type: read.port(), help: 'Port' }) @Default(80) port!: number;
    @EnvVar({ optional: true }) @Secret() token?: string;
    @EnvVar({ type: String }) @Default('a') mode!: string;
    @Default(1) workers!: number;
  }
  class Child extends Base {
    @Default(8080) override port: number = 0;
    @EnvVar('KEY') override token: string = undefined as never;
    @Enum(['a', 'b']) override mode: string = undefined as never;
    override workers = 4;
    @EnvVar() extra!: boolean;
  }
  const summary = (type: typeof Base) =>
    describeConfig(type).map((field) => [field.variable, field.type, field.default, field.required, field.secret]);

  test('a subclass adds and overrides fields, and keeps what it does not restate', () => {
    expect(summary(Child)).toEqual([
      ['APP_PORT', 'port', '8080', false, false],
      ['APP_KEY', 'string', undefined, true, true],
      ['APP_MODE', 'enum', 'a', false, false],
      ['APP_WORKERS', 'number', '4', false, false],
      ['APP_EXTRA', 'boolean', undefined, true, false],
    ]);
  });

  test('the parent does not change', () => {
    expect(summary(Base)).toEqual([
      ['APP_PORT', 'port', '80', false, false],
      ['APP_TOKEN', 'string', undefined, false, true],
      ['APP_MODE', 'string', 'a', false, false],
      ['APP_WORKERS', 'number', '1', false, false],
    ]);
  });

  test("a subclass keeps a section's prefix, and the default for the stages that it does not name", () => {
    class Outer {
      @Nested(() => Base, { prefix: 'PG_' }) inner!: Base;
      @Default(1) count!: number;
    }
    class Special extends Outer {
      @Nested(() => Base) override inner: Base = undefined as never;
      @Default(2, { in: ['test'] }) override count: number = undefined as never;
    }
    expect(loadConfig(Special, { env: { PG_PORT: '5' } })).toMatchObject({ inner: { port: 5 }, count: 1 });
    expect(loadConfig(Special, { env: { NODE_ENV: 'test' } }).count).toBe(2);
  });

  test('a subclass can replace a section', () => {
    class Outer {
      @Nested(() => Base) inner!: Base;
    }
    class Special extends Outer {
      @Nested(() => Child, { prefix: '' }) override inner: Child = undefined as never;
    }
    expect(loadConfig(Special, { env: { KEY: 'k', EXTRA: '1' } }).inner).toBeInstanceOf(Child);
  });
});
