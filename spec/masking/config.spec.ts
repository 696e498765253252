import { inspect } from 'node:util';
import { Transform } from 'class-transformer';
import { Default, EnvVar, explainConfig, loadConfig, Nested, read, reveal, Secret } from 'envclass';
import { classOf, messages } from '../support/load';
import { startScript } from '../support/script';

const shown = (config: object) => JSON.parse(JSON.stringify(config));
const load = (A: string, type: object = String) =>
  loadConfig(classOf(['A'], { type: type as never }), { env: { A }, onWarning() {} });

describe('a secret inside another field', () => {
  class App {
    readonly driver = 'postgres';
    @Secret() apiKey!: string;
    @EnvVar() endpoint!: string;
    @EnvVar({ optional: true }) @Transform(({ value }) => value.trim()) tidied?: string;
    @EnvVar({ optional: true }) @Transform(({ value, obj }) => value + obj.apiKey) joined?: string;
  }

  test('is masked when it is printed, in JSON and in its explanation', () => {
    const config = loadConfig(App, { env: { API_KEY: 'ZZsecret99', ENDPOINT: 'https://api.test/v1?key=ZZsecret99' } });
    const endpoint = 'https://api.test/v1?key=********';
    expect(inspect(config, { breakLength: Infinity })).toBe(
      `App { driver: 'postgres', apiKey: '********', endpoint: '${endpoint}', tidied: undefined, joined: undefined }`,
    );
    expect([shown(config).endpoint, explainConfig(config)[1]?.value]).toEqual([endpoint, endpoint]);
  });

  test.each(['postgres', 'localhost'])(
    'is left when it is as short as %s, unless a transform put it there',
    (API_KEY) => {
      const url = 'postgres://localhost/shop';
      const env = { API_KEY, ENDPOINT: url, TIDIED: ` ${url}`, JOINED: 'key=' };
      expect(shown(loadConfig(App, { env, onWarning() {} }))).toEqual({
        driver: 'postgres',
        apiKey: '********',
        endpoint: url,
        tidied: url,
        joined: 'key=********',
      });
    },
  );

  test.each([
    ['k7/Qp 2x+Vb9s', 'k7%2fQp%202x%2bVb9s'],
    ['k7/Qp 2x+Vb9s', 'k7/Qp%202x+Vb9s'],
    ['k7/Qp 2x+Vb9s', 'k7/Qp%202x%2BVb9s'],
    ['pg://u:k7%2FQp2xVb9s@h', 'k7/Qp2xVb9s'],
  ])('%j is masked when it is written as %j', (API_KEY, form) => {
    expect(shown(loadConfig(App, { env: { API_KEY, ENDPOINT: `key=${form}` } })).endpoint).toBe('key=********');
  });

  test('is found among thousands that start alike, and in a set', () => {
    class Many {
      @Secret() @EnvVar({ type: read.list().map((keys) => new Set(keys)) }) keys!: Set<string>;
      @EnvVar() note!: string;
    }
    const keys = Array.from({ length: 5000 }, (_, index) => `sk_live_${index}_${'x'.repeat(index % 70)}`);
    const config = loadConfig(Many, { env: { KEYS: keys.join(), NOTE: `${keys.join(' ')} sk_live_other` } });
    expect(shown(config).note).toBe(`${'******** '.repeat(5000)}sk_live_other`);
  });
});

test.each([
  ['Password=correct horse battery;', 'Password=********;'],
  ['Password=correct horse battery', 'Password=********'],
  ['Server=a; Password = b c=d', 'Server=a; Password = ********'],
  ['Server=a;Password=b;c;User Id=d', 'Server=a;Password=********;User Id=d'],
  ['DSN=a;PWD={ab;cd}', 'DSN=a;PWD=********'],
  ['PWD={a}};b=c};UID=d', 'PWD=********;UID=d'],
  ['Password="a"";b=c";UID=d', 'Password=********;UID=d'],
  ['UID=d;PWD={a}b,c"]d', 'UID=d;PWD=********'],
  ['Password=a"b;UID=d', 'Password=********;UID=d'],
  ["password='a\\' b=c' host=d", 'password=******** host=d'],
  ['host=a password=b;c port=1', 'host=a password=******** port=1'],
  ['{"dsn":"Server=a;Password=b c","d":1}', '{"dsn":"Server=a;Password=********","d":1}'],
  ['jdbc:db2://h/db:password=a;', 'jdbc:db2://h/db:password=********;'],
  ['postgres//u:pw@h/d', 'postgres//u:********@h/d'],
  ['postgres:/u:pw@h/d', 'postgres:/u:********@h/d'],
  ['postgres;//u:pw@h/d', 'postgres;//u:********@h/d'],
  ['postgres:///u:pw@h/d', 'postgres:///u:********@h/d'],
  ['postgres:\\\\u:pw@h/d', 'postgres:\\\\u:********@h/d'],
  ['postgres:u:pw@h/d', 'postgres:u:********@h/d'],
  ['postgres/u:pw@h/d', 'postgres/u:********@h/d'],
  ['jdbc:postgresql//u:pw@h/d', 'jdbc:postgresql//u:********@h/d'],
  ['(my-db//u:pw@h)', '(my-db//u:********@h)'],
  ['u:p@w@h:5432/d', 'u:********@h:5432/d'],
  ['u:pw@tcp(h:3306)/d', 'u:********@tcp(h:3306)/d'],
  ['jdbc:oracle:thin:u/pw@h:1521/d', 'jdbc:oracle:thin:u/********@h:1521/d'],
  ['AccountName=a;AccountKey=b+/c==;Suffix=d', 'AccountName=a;AccountKey=********;Suffix=d'],
  ['SharedAccessKeyName=a;SharedAccessKey=b=', 'SharedAccessKeyName=a;SharedAccessKey=********'],
  ['mongodb://h/?tlsCertificateKeyFilePassword=a&b=c', 'mongodb://h/?tlsCertificateKeyFilePassword=********&b=c'],
  ['java -Djavax.net.ssl.keyStorePassword=a -jar b', 'java -Djavax.net.ssl.keyStorePassword=******** -jar b'],
  ['mysql --password=a shop', 'mysql --password=******** shop'],
  ['pg://u:12 monkeys@h', 'pg://u:********@h'],
  ['amqp://ann.lee:12,cd@mq', 'amqp://ann.lee:********@mq'],
  ['amqp://ann.lee:12 monkeys@mq/x', 'amqp://ann.lee:********@mq/x'],
  ['pg://postgres.abc:2024#winter@db.test:5432/x', 'pg://postgres.abc:********@db.test:5432/x'],
  ['https://ann.lee:2024?winter@a.test', 'https://ann.lee:********@a.test'],
  ['jdbc:mysql://root:1234;pass=x@db/x', 'jdbc:mysql://root:********@db/x'],
  ['pg://u:12;abcd=e@h', 'pg://u:********@h'],
  ['//u:a//b@h', '//u:********@h'],
  ['amqp://u:12,cd@h', 'amqp://u:********@h'],
  ['pg://u:1234/abc@h', 'pg://u:********@h'],
  ['pg://a.b:23/XyZ+@h', 'pg://a.b:********@h'],
  ['pg://u:@a?b=@h', 'pg://u:********@h'],
  ['pg://u:a@b.c/d@h', 'pg://u:********@h'],
  ['pg://u:pw\n@h', 'pg://u:********@h'],
  ['smtp://me@x.test:25/a@h', 'smtp://me@x.test:********@h'],
  ['pg://u:pw@h/db?user=a@b', 'pg://u:********@h/db?user=a@b'],
  ['pg://u:pw@db:5432 refused, tell a@b', 'pg://u:********@db:5432 refused, tell a@b'],
  ['amqp://u:pw@mq:5672/team@prod', 'amqp://u:********@mq:5672/team@prod'],
  ['amqp://u:5672abc/d@mq', 'amqp://u:********@mq'],
  ['UID=app;PWD=/Xy9+abc', 'UID=app;PWD=********'],
  ['PWD=/Xy9+abc;UID=app', 'PWD=********;UID=app'],
  ['DSN=shop UID=app PWD=/k3Jd9xQz', 'DSN=shop UID=app PWD=********'],
  ['PWD=/hunter;', 'PWD=********;'],
  ['Password=$12,Xyz;Server=db', 'Password=********;Server=db'],
  ['Password=$7 horses;Server=db', 'Password=********;Server=db'],
  ['pg://a:pw1@db:5432/x,b:pw2@db2:5432/y', 'pg://a:********@db2:5432/y'],
  ['PWD=hunter22', 'PWD=********'],
  ['Password=$1;Server=a', 'Password=********;Server=a'],
  ['host=db password=$1abc', 'host=db password=********'],
  ['set password=@dmin', 'set password=********'],
  ["WHERE password = 'hunter22'", 'WHERE password = ********'],
  ["WHERE password = $1 OR password = 'hunter22'", 'WHERE password = $1 OR password = ********'],
  ['https://u:pw@npm.test/@scope/a', 'https://u:********@npm.test/@scope/a'],
  ['docker://u:pw@registry:5000/app@sha256:abc', 'docker://u:********@registry:5000/app@sha256:abc'],
])('the password in %j is masked', (text, masked) => {
  expect(shown(load(text)).A).toBe(masked);
});

test.each([
  'docker://registry:5000/app@sha256:abc',
  'docker://nginx:1.27@sha256:abc',
  'registry.test:5000/app@sha256:abc',
  'git+ssh://host:22/r.git@v1',
  'git+ssh://git@host.test:team/r.git@v1',
  'oci://registry:5000/chart@1.2',
  'https://a.test:8443?email=a@b.test',
  'https://app:8443#/users/a@b.test',
  'sftp://files.test:22/in/a@b',
  'mongodb://a:27017,b:27017/db?appName=a@b',
  'redis://cache:6379/0 is run by a@b.test',
  'jdbc:sqlserver://db.test:1433;database=d;user=me@db;encrypt=true',
  'jdbc:hive2://h:10000/default;principal=hive/_HOST@A.TEST',
  'http://app:80?to[]=a@b.test',
  'listening on http://0.0.0.0:3000 (ops@b.test)',
  'see https://a.test: mail ops@b.test',
  'https://a.test/?resetPassword=true',
  'file:///C:/a@b',
  'Server=a;Password=;UID=b',
  'amqp://mq:5672/team@prod',
  'redis://cache:6379/jobs@eu',
  'PWD=/srv/app',
  'OLDPWD=/root PWD=/srv/app SHLVL=1',
  'UPDATE users SET password=:password WHERE id=:id',
  'SELECT id FROM users WHERE password = $1',
  'UPDATE users SET password=?, seen=? WHERE id=?',
  'UPDATE users SET name = :name, password = :password',
  'SELECT id FROM users WHERE password = @p1 AND active',
  'UPDATE users SET password = crypt($2, salt);',
  'UPDATE users SET password = NULL WHERE id = 4',
  'DO UPDATE SET password = EXCLUDED.password',
])('%j holds no password, and is shown as it is', (text) => {
  expect(shown(load(text)).A).toBe(text);
  expect(messages(classOf(['A'], { type: Boolean }), { A: text })).toEqual([
    `A is "${text}" (environment). Expected true or false (or 1/0, yes/no, on/off).`,
  ]);
});

test.each(['npm:lodash@4/fp', 'sip:ann@pbx.test:5060/a'])('%j is no address with a password', (text) => {
  expect(shown(load(text)).A).toBe(text);
});

test.each([
  [read.list(), 'amqp://u:ab,cd@h', ['amqp://u:********', '********@h']],
  [
    read.list(),
    'a, amqp://u:b,c,d@h, amqp://v:e@i',
    ['a', 'amqp://u:********', '********', '********@h', 'amqp://v:********@i'],
  ],
  [read.list().map((items) => items.toReversed()), 'amqp://u:ab,cd@h', ['********@h', 'amqp://u:********']],
  [read.list(), 'https://hook.test:8443,ops@b.test', ['https://hook.test:8443', 'ops@b.test']],
  [read.json(), '["a://b:c","d@e"]', ['a://b:c', 'd@e']],
  [read.keyValues(), 'main:amqp://u:ab,c:d@h', { main: 'amqp://u:********', '********': '********@h' }],
  [read.custom('dsn', (text) => ({ pass: new URL(text).password })), 'pg://u:pw@h', { pass: '********' }],
])('a password that a reader cut up or took out is masked (%#)', (reader, text, masked) => {
  expect(shown(load(text, reader)).A).toEqual(masked);
});

describe("an object of a user's class", () => {
  class Link {
    others: Link[] = [];
    constructor(readonly url = 'a') {}
  }
  const holding = (value: unknown) =>
    load(
      'x',
      read.custom('made', () => value),
    );

  test('is shown as it is, cycles and all, when it holds nothing to mask', () => {
    const link = new Link();
    link.others.push(link);
    expect(explainConfig(holding(link))[0]?.value).toBe(link);
  });

  test('is masked in the text that its toJSON gives', () => {
    const hiding = (text: string) => Object.create({ toJSON: () => text });
    expect(shown(holding([hiding('pg://u:hush@h'), hiding('a')])).A).toEqual(['pg://u:********@h', 'a']);
  });

  test('is masked on every path that leads to it', () => {
    const [first, second, third] = [new Link(), new Link(), new Link('pg://u:hush@h')];
    first.others.push(second, ...Array<Link>(200).fill(third));
    second.others.push(first);
    const holders = [first, Object.assign(new Link(), { others: [first] })];
    const printed = inspect(holding(holders), { depth: null });
    expect([printed.includes('pg://u:********@h'), printed.includes('hush')]).toEqual([true, false]);
  });

  test('is not walked again for each of its many paths', () => {
    let link = new Link('pg://u:hush@h');
    for (let depth = 0; depth < 100; depth++) link = Object.assign(new Link(), { others: [link, link] });
    expect(explainConfig(holding(link))[0]?.value).toMatchObject({ url: 'a' });
  });
});

describe('a section', () => {
  class Sent {
    @Secret() authorization!: string;
    @Default(2) retries!: number;
    @EnvVar({ optional: true }) trace?: string;
  }
  const section = loadConfig(Sent, { env: { AUTHORIZATION: 'Bearer abc' } });

  test('gives its real values as headers, and none for an unset field', () => {
    expect([...new Headers(section as never)]).toEqual([
      ['authorization', 'Bearer abc'],
      ['retries', '2'],
    ]);
  });

  test('equals one with the same values from another load', () => {
    expect(loadConfig(Sent, { env: { AUTHORIZATION: 'Bearer abc', OTHER: 'x' }, unknown: 'ignore' })).toStrictEqual(
      section,
    );
    expect(loadConfig(Sent, { env: { AUTHORIZATION: 'Bearer other' } })).not.toEqual(section);
  });

  test('is masked behind a proxy, and as a prototype', () => {
    for (const other of [new Proxy(section, {}), Object.create(section)]) {
      expect([inspect(other), JSON.stringify(other)]).toEqual([
        inspect(section),
        '{"authorization":"********","retries":2}',
      ]);
    }
  });

  test('leaves the config that holds it no iterable, and equal to one of another class', () => {
    class First {
      @Nested(() => Sent, { prefix: '' }) sent!: Sent;
    }
    class Second extends First {}
    const [first, second] = [First, Second].map((type) => loadConfig(type, { env: { AUTHORIZATION: 'a' } }));
    expect(Symbol.iterator in first!).toBe(false);
    expect(first).toEqual(second);
  });

  test("keeps its class's own iterator", () => {
    class Own extends Sent {
      *[Symbol.iterator]() {
        yield this.retries;
      }
    }
    expect([...loadConfig(Own, { env: { AUTHORIZATION: 'a' } })]).toEqual([2]);
  });
});

describe('reveal', () => {
  class Db {
    @Secret() password!: string;
    @EnvVar() url!: URL;
    connect() {}
  }
  class App {
    @Nested(() => Db, { each: 'list' }) all!: Db[];
    @Default(new Date(0)) since!: Date;
    @EnvVar({ type: read.json() }) data!: { list: number[] };
    @EnvVar({ type: read.list().map((items) => new Map([['set', new Set(items)]])) }) named!: Map<string, Set<string>>;
  }
  const env = { ALL_0_PASSWORD: 'p', ALL_0_URL: 'pg://u:q@h', DATA: '{"list":[1]}', NAMED: 'a' };
  const config = loadConfig(App, { env });

  test('gives plain objects with the real values', () => {
    expect(reveal(config)).toStrictEqual({
      all: [{ password: 'p', url: new URL('pg://u:q@h') }],
      since: new Date(0),
      data: { list: [1] },
      named: new Map([['set', new Set(['a'])]]),
    });
    expect(JSON.stringify(reveal(config.all))).toBe('[{"password":"p","url":"pg://u:q@h"}]');
  });

  test('gives a copy, which may be changed', () => {
    const copy = reveal(config);
    copy.data.list.push(2);
    copy.since.setTime(1);
    copy.named.get('set')?.clear();
    copy.all[0]!.url.password = '';
    expect(reveal(config)).toEqual(reveal(loadConfig(App, { env })));
  });

  test.each([[App], [shown(config)], [undefined]])('refuses what no load returned (%#)', (given) => {
    expect(() => reveal(given)).toThrow(
      'reveal() was given something that no load returned.\n' +
        'Fix: pass a config or one of its sections, not a class, a copy or the value of a field.',
    );
  });
});

test.each([
  ['empty lists', '[]'],
  ['small objects', '{"a":"bcde"}'],
])('4 MiB of JSON %s is printed within a 256 MB heap', async (_name, item) => {
  const code = `
    const { EnvVar, Secret, loadConfig, read } = require('envclass');
    class App {}
    EnvVar({ type: read.custom('JSON', JSON.parse) })(App.prototype, 'a');
    EnvVar({ type: String })(App.prototype, 's');
    Secret()(App.prototype, 's');
    const item = ${JSON.stringify(item)};
    const A = '[' + (item + ',').repeat(2 ** 22 / (item.length + 1) - 2) + item + ']';
    console.log(JSON.stringify(loadConfig(App, { env: { A, S: 'a-long-secret' } })) === '{"a":' + A + ',"s":"********"}');`;
  const { ended } = startScript(code, { NODE_OPTIONS: '--max-old-space-size=256' });
  expect(await ended).toEqual({ status: 0, stdout: 'true\n', stderr: '' });
});
