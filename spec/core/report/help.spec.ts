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
  PORT            port, default: 3000
                  The port to listen on, behind the load balancer that ends TLS
                  for every region
  MODE            enum, default in development and test: a, otherwise required
                  Choices: a, b
  REGION          string, optional
                  Example: eu-1
                  Also read from: ZONE
                  Deprecated names: AREA
  TOKEN           string, secret, default: ********
  PID             number, default: (computed)
  WORKERS         number, default: one for each core
  NOTE            string, default: ""
  WAIT            duration, default: 1m30s
  A_VARIABLE_WHOSE_NAME_IS_LONGER_THAN_MOST
                  string, required in some cases
  DB_HOST         string, required
  CACHE_HOST      string, required with its section
  NODES_<N>_HOST  string, required with its section

See the runbook.`);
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
