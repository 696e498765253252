import { ValidateIf } from 'class-validator';
import {
  Config,
  configHelp,
  Default,
  describeConfig,
  Enum,
  EnvVar,
  explainConfig,
  loadConfig,
  Nested,
  read,
  Secret,
} from 'envclass';

class Server {
  @EnvVar() host!: string;
}

@Config({
  header: 'Shop API',
  description: 'Takes orders.\nAll settings are variables.',
  footer: 'See the runbook.',
  sources: [{ name: 'never', read: () => process.exit(1) }],
})
class App {
  @EnvVar({ type: read.port(), help: 'The port to listen on, behind the load balancer that ends TLS for every region' })
  @Default(3000)
  port!: number;
  @Enum(['a', 'b']) @Default('a', { in: ['development', 'test'] }) mode!: string;
  @EnvVar({ optional: true, example: 'eu-1', aliases: ['ZONE'], deprecatedNames: ['AREA'] }) region?: string;
  @Secret() @Default('hunter22') token!: string;
  @Default(() => process.pid) pid!: number;
  @Default(() => 4, { show: 'one for each core' }) workers!: number;
  @Default('') note!: string;
  @EnvVar({ type: read.duration() }) @Default(90_000) wait!: number;
  @EnvVar() @ValidateIf(() => false) aVariableWhoseNameIsLongerThanMost!: string;
  @Nested(() => Server) db!: Server;
  @Nested(() => Server, { optional: true }) cache?: Server;
  @Nested(() => Server, { each: 'list' }) nodes!: Server[];
}

test('help is aligned and wrapped, and reads no source', () => {
  expect(configHelp(App)).toBe(`Shop API

Takes orders.
All settings are variables.

Variables:
  PORT     port, default: 3000
           The port to listen on, behind the load balancer that ends TLS for
           every region
  MODE     enum, default in development and test: a, otherwise required
           Choices: a, b
  REGION   string, optional
           Example: eu-1
           Also read from: ZONE
           Deprecated names: AREA
  TOKEN    string, secret, default: ********
  PID      number, default: (computed)
  WORKERS  number, default: one for each core
  NOTE     string, default: ""
  WAIT     duration, default: 1m30s
  A_VARIABLE_WHOSE_NAME_IS_LONGER_THAN_MOST
           string, required in some cases

db:
  DB_HOST  string, required

cache, optional:
  CACHE_HOST  string, required with its section

nodes, for each item:
  NODES_<N>_HOST  string, required with its section

See the runbook.`);
});

test('help follows switches, made defaults, leniency, files and the separator', () => {
  class Keys {
    @Secret() id!: string;
  }
  @Config({ header: 'Object storage', description: 'Any service that speaks S3.' })
  class S3 {
    @Nested(() => Keys) keys!: Keys;
    @EnvVar({ fromFile: true }) bucket!: string;
  }
  @Config({ separator: '__', lenient: true })
  class Files {
    @Nested(() => S3, { when: (files: Files) => files.driver !== 'disk' }) s3?: S3;
    @Nested(() => Server, { each: 'map', when: (files: Files) => files.url.length > 9 }) peers?: Record<string, Server>;
    @Enum(['disk', 's3', 'r2']) driver!: string;
    @EnvVar({ defaultFrom: (files: Files) => `${files.driver}://` }) url!: string;
    @EnvVar({ optional: true, lenient: false }) tls?: boolean;
    @EnvVar({ requiredWhen: (files: Files) => !files.tls, lenient: false }) proxy?: string;
  }
  expect(configHelp(Files)).toBe(`Variables:
  DRIVER  enum, required
          Choices: disk, s3, r2
  URL     string, lenient, default: (from other settings)
  TLS     boolean, optional
  PROXY   string, required in some cases
          Required when TLS is false or unset

Object storage (s3), only when DRIVER is s3 or r2:
  Any service that speaks S3.

  S3__BUCKET  string, required with its section
              Or from the file that this names: S3__BUCKET_FILE

s3.keys, only when DRIVER is s3 or r2:
  S3__KEYS__ID  string, secret, required with its section

peers, for each item, only in some cases:
  PEERS__<KEY>__HOST  string, required with its section

A bad value in a lenient variable is a warning, and counts as unset.`);
  expect(describeConfig(Files).flatMap(({ required, path }) => (required ? path : []))).toEqual(['driver']);
});

test('help for 500 variables in 40 sections fits 80 columns, and says once what holds for all', () => {
  @Config({ fromFile: true })
  class Large {}
  for (let section = 0; section < 40; section++) {
    class Part {}
    for (let field = 0; field < 12 + (section % 2); field++) {
      const key = `setting${'Long'.repeat(field % 7)}${field}`;
      EnvVar({ type: String, help: 'Words of help. '.repeat(field) })(Part.prototype, key);
      Default(`https://${'a'.repeat(field * 5)}.test`)(Part.prototype, key);
    }
    Nested(() => Part)(Large.prototype, `part${section}`);
  }
  const lines = configHelp(Large).split('\n');
  expect(lines.filter((line) => line.length > 80)).toEqual([]);
  expect(lines.filter((line) => /^part\d+:$/.test(line))).toHaveLength(40);
  expect(lines.filter((line) => line.startsWith('  PART'))).toHaveLength(500);
  expect(lines.filter((line) => line.includes('_FILE'))).toEqual([
    'For any variable NAME, NAME_FILE may name a file that holds the value.',
  ]);
});

test('describeConfig gives each field as data', () => {
  const fields = describeConfig(App);
  expect(fields[1]).toStrictEqual({
    path: 'mode',
    variable: 'MODE',
    type: 'enum',
    required: true,
    default: undefined,
    help: undefined,
    secret: false,
    choices: ['a', 'b'],
  });
  expect(fields.filter(({ required }) => required).map(({ path }) => path)).toEqual(['mode', 'db.host']);
  expect(fields.at(-1)).toMatchObject({ path: 'nodes.<n>.host', variable: 'NODES_<N>_HOST' });
});

test('a default that its reader cannot write is still described', () => {
  const cyclic: Record<string, unknown> = {};
  cyclic['self'] = cyclic;
  const anything = read.custom('any', (text): unknown => text);
  class Odd {
    @EnvVar({ type: read.port() }) @Default(-1) a!: number;
    @EnvVar({ type: String }) @Default(null) b!: string | null;
    @EnvVar({ type: anything }) @Default(new Set([1n])) c!: unknown;
    @EnvVar({ type: anything }) @Default(cyclic) d!: unknown;
    @EnvVar({ type: anything }) @Default(new Date(0)) e!: unknown;
  }
  expect(describeConfig(Odd).map((field) => field.default)).toEqual([
    '-1',
    '(none)',
    '["1"]',
    '(an object)',
    '1970-01-01T00:00:00.000Z',
  ]);
});

describe('explainConfig', () => {
  class Db {
    @EnvVar({ aliases: ['ADDRESS'] }) host!: string;
    @Secret() password!: string;
  }
  class Small {
    @Default(80) port!: number;
    @EnvVar({ optional: true }) debug?: boolean;
    @Nested(() => Db) db!: Db;
  }
  const config = loadConfig(Small, { env: { DB_ADDRESS: 'h', DB_PASSWORD: 'p' } });

  test('gives each value, masked, with its origin', () => {
    expect(explainConfig(config)).toEqual([
      { path: 'port', variable: 'PORT', value: 80, origin: 'default', overrode: [] },
      { path: 'debug', variable: 'DEBUG', value: undefined, origin: undefined, overrode: [] },
      { path: 'db.host', variable: 'DB_ADDRESS', value: 'h', origin: 'environment', overrode: [] },
      { path: 'db.password', variable: 'DB_PASSWORD', value: '********', origin: 'environment', overrode: [] },
    ]);
  });

  test('takes a section, and refuses what no load returned', () => {
    expect(explainConfig(config.db).map(({ path }) => path)).toEqual(['db.host', 'db.password']);
    expect(() => explainConfig({ ...config })).toThrow('was given something that no load returned');
  });
});
