import { Transform } from 'class-transformer';
import { ValidateIf } from 'class-validator';
import { Default, EnvVar, Nested, Secret, loadConfig, loadConfigAsync, read } from 'envclass';
import { classOf } from '../../support/load';

/** A transform, and the inputs that it has been given. */
function recorded(convert: (value: never) => unknown) {
  const inputs: unknown[] = [];
  const decorator = Transform(({ value }) => {
    inputs.push(value);
    return convert(value as never);
  });
  return { inputs, decorator };
}

test('a good load calls each reader, default, condition and transform once', () => {
  const calls: string[] = [];
  const called = <T>(name: string, value: T) => {
    calls.push(name);
    return value;
  };
  class Mail {
    @Default('smtp') host!: string;
  }
  class App {
    @Default('local', { in: ['test'] }) early!: string;
    @EnvVar('NODE_ENV', { type: read.custom('stage', (text) => called('reader', text)) }) stage!: string;
    @EnvVar() driver!: string;
    @EnvVar() @Transform(({ value }) => called('transform', value.toLowerCase())) from!: string;
    @EnvVar() @Default(() => called('default', 'x')) key!: string;
    @EnvVar({ defaultFrom: (app: App) => called('defaultFrom', `${app.driver}+${app.driver}`) }) label!: string;
    @EnvVar({ requiredWhen: (app: App) => called('requiredWhen', app.driver === 'ses') }) region!: string;
    @EnvVar() @ValidateIf(() => called('ValidateIf', false)) unused!: string;
    @Nested(() => Mail, { when: (app: App) => called('when', app.driver === 'smtp') }) mail!: Mail;
  }

  expect(loadConfig(App, { env: { NODE_ENV: 'test', DRIVER: 'smtp', FROM: 'Shop' } })).toEqual({
    early: 'local',
    stage: 'test',
    driver: 'smtp',
    from: 'shop',
    key: 'x',
    label: 'smtp+smtp',
    mail: { host: 'smtp' },
  });
  expect(calls).toEqual(['reader', 'default', 'defaultFrom', 'requiredWhen', 'when', 'transform', 'ValidateIf']);
});

test('a default that gives nothing runs once, though the load runs again for a secret reference', async () => {
  const nothing = jest.fn(() => undefined);
  class App {
    @EnvVar({ type: String, optional: true }) @Default(nothing) region?: string;
    @Secret() key!: string;
  }
  const resolvers = [{ scheme: 'safe', resolve: () => Promise.resolve('opened') }];
  expect((await loadConfigAsync(App, { env: { KEY: 'safe://key' }, resolvers })).key).toBe('opened');
  expect(nothing).toHaveBeenCalledTimes(1);
});

test('a condition with a value in quotes is probed for each field that it names, and for no other', () => {
  const seen: unknown[] = [];
  function condition(app: App) {
    seen.push([app.cloud, app.cache]);
    return String(app.cloud) === 'true' && String(app.cache) === 'true';
  }
  class App {
    @Default(true) cloud!: boolean;
    @Default(true) cache!: boolean;
    @Default(true) ache!: boolean;
    @Default('k') @ValidateIf(condition) key!: string;
  }
  loadConfig(App, { env: {} });
  expect(seen).toEqual([
    [true, true],
    [true, true],
    ['true', true],
    [true, 'true'],
  ]);
});

test.each([
  ['keeps a boolean', read.boolean(), 'true', (value: boolean) => value, [true]],
  ['changes a boolean', read.boolean(), 'true', (value: boolean) => !value, [true, false]],
  ['changes a number', read.int(), '2', (value: number) => value * 2, [2]],
  ['drops a text', read.string(), 'x', () => undefined, ['x']],
  ['drops a number', read.int(), '2', () => undefined, [2, '2']],
  [
    'ignores a boolean',
    read.boolean(),
    'on',
    () => 0,
    [true, false, '?', 'on', 'true', 'false', '1', '0', 'yes', 'no'],
  ],
])('a transform that %s is given only the inputs that the manual lists', (_, type, A, convert, expected) => {
  const { inputs, decorator } = recorded(convert);
  loadConfig(classOf(['A'], { type, optional: true }, decorator), { env: { A } });
  expect(inputs).toEqual(expected);
});

test('a transform runs once for all the conditions that read its text, and once for the config', () => {
  const { inputs, decorator } = recorded((value: string) => value.toLowerCase());
  class App {
    @EnvVar() @decorator driver!: string;
    @EnvVar({ defaultFrom: (app: App) => `${app.driver}+${app.driver}` }) label!: string;
    @EnvVar({ requiredWhen: (app: App) => app.driver === 'ses' }) region!: string;
  }
  expect(loadConfig(App, { env: { DRIVER: 'SMTP' } })).toEqual({ driver: 'smtp', label: 'smtp+smtp' });
  expect(inputs).toEqual(['SMTP', 'SMTP']);
});

test('a condition gets the very object that a transform returns', () => {
  const PRODUCTION = { replicas: 3 };
  class App {
    @Default('production') @Transform(() => PRODUCTION) preset!: unknown;
    @EnvVar({ defaultFrom: (app: App) => app.preset === PRODUCTION }) strict!: boolean;
  }
  expect(loadConfig(App, { env: {} }).strict).toBe(true);
});

test('a condition cannot change the value that a transform made for it', () => {
  class App {
    @EnvVar({ type: read.list() }) @Transform(({ value }) => new Set(value)) hosts!: unknown;
    @EnvVar({ defaultFrom: (app: App) => (app.hosts as Set<string>).delete('a') }) had!: boolean;
  }
  expect(loadConfig(App, { env: { HOSTS: 'b,a' } })).toEqual({ hosts: new Set(['b', 'a']), had: true });
});

test("a field that a condition reads keeps its reader's own object", () => {
  const preset = { size: 1 };
  class App {
    @EnvVar({ type: read.custom('preset', () => preset) }) preset!: typeof preset;
    @EnvVar({ defaultFrom: (app: App) => app.preset.size }) size!: number;
  }
  expect(loadConfig(App, { env: { PRESET: 'small' } }).preset).toBe(preset);
});

test('a transform that returns a section gives the real one, with its secrets masked, though a condition read it first', () => {
  class Database {
    @Secret() password!: string;
  }
  class App {
    @Nested(() => Database) db!: Database;
    @Default('db') @Transform(({ obj }) => obj.db) main!: string;
    @EnvVar({ requiredWhen: (app: App) => !app.main }) other!: string;
  }
  const config = loadConfig(App, { env: { DB_PASSWORD: 'pw' } });
  expect(config.main).toBe(config.db);
  expect(JSON.stringify(config)).toBe('{"db":{"password":"********"},"main":{"password":"********"}}');
});
