import { commandLine, Config, Default, envFile, EnvVar, Nested, type LoadOptions } from 'envclass';
import { configFile } from 'envclass/files';
import { ignoring } from '../../support/advice';
import { inFolder } from '../../support/folder';
import { attempt, classOf, messages } from '../../support/load';

describe('fromFile', () => {
  class Db {
    @EnvVar() host!: string;
    @EnvVar({ fromFile: false }) @Default('app') user!: string;
  }

  test("reads NAME_FILE, in a class's sections too, and the value is no secret", () => {
    @Config({ fromFile: true })
    class App {
      @Nested(() => Db) db!: Db;
      @EnvVar() url!: string;
    }
    inFolder({ host: 'db.test\n', '.env': 'URL=pg://${DB_HOST}' });
    const { value } = attempt(App, { env: { DB_HOST_FILE: 'host' }, sources: [envFile('.env')] });
    expect(JSON.stringify(value)).toBe('{"db":{"host":"db.test","user":"app"},"url":"pg://db.test"}');
    expect(messages(App, { URL: 'x' })).toEqual(['DB_HOST is not set, nor is DB_HOST_FILE. Expected text.']);
    expect(messages(App, { URL: 'x', DB_HOST: 'a', DB_HOST_FILE: 'host' })).toEqual([
      'DB_HOST (environment) and DB_HOST_FILE (environment) are both set. Keep one.',
    ]);
  });

  test('is named when NAME_FILE is set without it', () => {
    expect(attempt(Db, { prefix: 'DB_', env: { DB_HOST_FILE: '/run/host' } }).messages).toEqual([
      'DB_HOST is not set. Expected text.\nHint: DB_HOST_FILE (environment) is set, but nothing reads it. To read DB_HOST from that file, give its @EnvVar the option fromFile: true.',
    ]);
  });

  test('also when a lower source has a value', () => {
    inFolder({ '.env': 'HOST=dev\nUSER=dev' });
    expect(attempt(Db, { env: { HOST_FILE: '/run/host' }, sources: [envFile('.env')] }).warnings).toEqual([
      `HOST_FILE (environment) is set, but nothing reads it. To read HOST from that file, give its @EnvVar the option fromFile: true.\n${ignoring('HOST_FILE')}`,
    ]);
  });

  test('but not when NAME is set beside it', () => {
    inFolder({ '.env': 'USER=dev' });
    const env = { HOST: 'db', HOST_FILE: '/etc/hosts' };
    expect(attempt(Db, { env, sources: [envFile('.env')] })).toMatchObject({ messages: [], warnings: [] });
  });

  test('a misspelt NAME_FILE is not told to become NAME', () => {
    expect(messages(classOf(['TOKEN'], { type: String, fromFile: true }), { TOKN_FILE: '/run/t' })).toEqual([
      'TOKEN is not set, nor is TOKEN_FILE. Expected text.\nHint: TOKN_FILE (environment) is set, but nothing reads it. Did you mean TOKEN_FILE?',
    ]);
  });
});

describe('separator', () => {
  class Relay {
    @EnvVar() mainHost!: string;
  }
  class Mail {
    @Nested(() => Relay, { each: 'map' }) relays!: Record<string, Relay>;
    @Nested(() => Relay, { each: 'list' }) spares!: Relay[];
  }
  class App {
    @Nested(() => Mail) mail!: Mail;
    @Nested(() => Relay, { prefix: 'OWN_' }) own!: Relay;
  }
  const env = { MAIL__RELAYS__EU_WEST__MAIN_HOST: 'a', MAIL__SPARES__0__MAIN_HOST: 'b', OWN_MAIN_HOST: 'c' };
  const loaded = {
    mail: { relays: { eu_west: { mainHost: 'a' } }, spares: [{ mainHost: 'b' }] },
    own: { mainHost: 'c' },
  };

  test('joins sections, keys and fields, from the load or the class, and leaves a written prefix alone', () => {
    @Config({ separator: '__' })
    class Declared extends App {}
    expect(attempt(App, { env, separator: '__' })).toMatchObject({ value: loaded, warnings: [] });
    expect(attempt(Declared, { env }).value).toEqual(loaded);
    expect(attempt(App, { env: { OWN_MAIN_HOST: 'c', MAIL_SPARES_0_MAIN_HOST: 'b' } }).value?.mail.spares).toHaveLength(
      1,
    );
  });

  test('is followed by config files and the command line', () => {
    inFolder({ 'app.yaml': 'mail:\n  relays:\n    eu_west: { mainHost: a }\n  spares: [{ mainHost: x }]\n' });
    const sources = [configFile('app.yaml'), commandLine(['--mail--spares--0--main-host=b', '--own-main-host=c'])];
    expect(attempt(App, { sources, separator: '__' })).toMatchObject({ value: loaded, warnings: [] });
  });

  test("on a section's class, joins that section", () => {
    @Config({ separator: '__' })
    class Item extends Relay {}
    class Root {
      @Nested(() => Item, { each: 'map' }) relays!: Record<string, Item>;
    }
    expect(attempt(Root, { env: { RELAYS__EU__MAIN_HOST: 'a' } }).value).toEqual({ relays: { eu: { mainHost: 'a' } } });
  });

  test('may not be empty', () => {
    expect(() => attempt(App, { separator: '' })).toThrow('The separator option is empty.');
  });
});

test('ignore keeps names from being unknown, from the load and the class together', () => {
  @Config({ prefix: 'APP_', ignore: ['APP_VERSION'] })
  class App {
    @EnvVar() @Default(80) port!: number;
  }
  inFolder({ 'app.yaml': 'tooling: 1\nother: 2\n' });
  const env = { APP_VERSION: '1', APP_OTEL_A: '1', APP_OTEL_B: '1', APP_STRAY: '1' };
  const options = { env, ignore: [/^APP_OTEL_/g, 'tooling'], sources: [configFile('app.yaml')] };
  expect(attempt(App, { ...options, unknown: 'error' }).messages).toEqual([
    expect.stringMatching(/^other \(app.yaml:2\)/),
    'APP_STRAY (environment) is set, but nothing reads it.',
  ]);
});

test.each([
  ['source', 'sources'],
  ['onwarning', 'onWarning'],
  ['export_env', 'exportEnv'],
  ['environment', 'env'],
  ['lenient', '@Config({ lenient: true })'],
  ['envFilePath', "sources: [envFile('.env')]"],
])('the misspelt option %s is a warning, whatever unknown says', (name, meant) => {
  const options = { [name]: true, mine: 1, unknown: 'error' } as LoadOptions;
  expect(attempt(classOf(['A'], { type: String, optional: true }), options)).toMatchObject({
    issues: [],
    warned: [
      { kind: 'unknown', message: `The load has no option ${name}, so it does nothing. Did you mean ${meant}?` },
    ],
  });
});
