import { Default, EnvVar, explainConfig, Nested, read, type ConfigClass, type EnvVarOptions } from 'envclass';
import { configFile } from 'envclass/files';
import { inFolder } from '../support/folder';
import { attempt, classOf } from '../support/load';

class Server {
  @EnvVar() host!: string;
  @Default(80) port!: number;
}

class App {
  @EnvVar('VERSION_LABEL') @Default('none') appVersion!: string;
  @Nested(() => Server, { prefix: 'DB_' }) mainDb!: Server;
  @Nested(() => Server, { each: 'list' }) servers!: Server[];
  @Nested(() => Server, { each: 'map' }) regions!: Record<string, Server>;
}

function load<T extends object>(type: ConfigClass<T>, extension: string, content: string | Buffer, env = {}) {
  inFolder({ [`app.${extension}`]: content });
  return attempt(type, { env, sources: [configFile(`app.${extension}`)] });
}

describe.each([
  [
    'json',
    '{ // note\n"$schema": "x", "appVersion": "1.10", /* a\nb */\n"mainDb": {"host": "db"},\n"servers": [{"host": "a"}, {"host": "b", "port": 81},],\n"regions": {"eu-west": {"host": "eu"}}} // end',
    ':4',
  ],
  [
    'yaml',
    'app_version: 1.10\nmain_db:\n  host: db\nservers:\n  - host: a\n  - { host: b, port: 81 }\nregions:\n  eu-west:\n    host: eu\n',
    ':3',
  ],
  [
    'toml',
    'app-version = "1.10"\n[main-db]\nhost = "db"\n[[servers]]\nhost = "a"\n[[servers]]\nhost = "b"\nport = 81\n[regions.eu-west]\nhost = "eu"\n',
    '',
  ],
])('a %s file', (extension, content, line) => {
  const expected = {
    appVersion: '1.10',
    mainDb: { host: 'db', port: 80 },
    servers: [
      { host: 'a', port: 80 },
      { host: 'b', port: 81 },
    ],
    regions: { 'eu-west': { host: 'eu', port: 80 } },
  };

  test('follows the property path, with lists and maps of sections', () => {
    const { value, warnings } = load(App, extension, content);
    expect([value, warnings]).toEqual([expected, []]);
    expect(explainConfig(value as App)[1]?.origin).toBe(`app.${extension}${line}`);
  });

  test('gives way to the environment, leaf by leaf', () => {
    const { value } = load(App, extension, content, { SERVERS_1_PORT: '1', REGIONS_EU_WEST_PORT: '2' });
    expect(value).toEqual({
      ...expected,
      servers: [expected.servers[0], { host: 'b', port: 1 }],
      regions: { 'eu-west': { host: 'eu', port: 2 } },
    });
  });
});

type Type = NonNullable<EnvVarOptions['type']>;

test.each<[string, string, Type, unknown]>([
  ['yaml', 'a: 01234', String, '01234'],
  ['yaml', 'a: no', String, 'no'],
  ['yaml', 'a: True', String, 'True'],
  ['yaml', 'a: |\n  x\n  ${Y}\n', String, 'x\n${Y}\n'],
  ['yaml', 'a: 9007199254740993', BigInt, 9007199254740993n],
  ['yaml', 'a: [1.10, "x,y"]', read.list(), ['1.10', 'x,y']],
  ['yaml', 'a: 80', read.list(read.port()), [80]],
  ['yaml', 'a: { x: 1s }', read.keyValues(read.duration()), { x: 1000 }],
  ['yaml', 'a: { n: 0x1F, f: 1.50, t: True, z: ~, e }', read.json(), { n: 31, f: 1.5, t: true, z: null, e: null }],
  ['yaml', 'a: [1, x]', read.custom('raw', String), '[1,"x"]'],
  [
    'yaml',
    'x-base: &base { p: 1, q: 1 }\nx-more: &more { r: 1 }\na: { q: 2, <<: [*base, *more] }',
    read.json(),
    { p: 1, q: 2, r: 1 },
  ],
  ['yaml', 'a:', read.switch(), false],
  ['json', '{"a": 1.10}', String, '1.10'],
  ['json', '{"a": 9007199254740993}', BigInt, 9007199254740993n],
  ['toml', 'a = 9007199254740993', BigInt, 9007199254740993n],
  ['toml', 'a = 12 # 1_2', String, '12'],
  ['toml', 'a = 1_000', Number, 1000],
  ['toml', 'a = 2026-03-02 # was 2026-02-30', String, '2026-03-02'],
  ['toml', 'a = 1.5', Number, 1.5],
  ['toml', 'a = true', Boolean, true],
  ['toml', 'a = 2026-01-31T09:30:00+01:00', Date, new Date('2026-01-31T08:30Z')],
  ['toml', 'a = 2026-01-31', String, '2026-01-31'],
])('%s %j passes through the reader', (extension, content, type, A) => {
  expect(load(classOf(['A'], { type }), extension, content)).toMatchObject({ value: { A }, warnings: [] });
});

test.each<[string, string, Type, string]>([
  [
    'toml',
    'a = 1.10',
    String,
    'A is "1.1" (app.toml): its exact spelling is lost unless it is in quotes. Expected text.',
  ],
  ['toml', 'a = 2026-02-30', Date, 'app.toml:1 cannot be read as TOML: there is no such day.'],
  ['yaml', 'a: [x]', String, `A is '["x"]' (app.yaml:1): it is a list, not one value. Expected text.`],
  ['toml', 'a = +15551234567', String, expect.stringContaining('its exact spelling is lost')],
  ['toml', 'a = 0o755', String, expect.stringContaining('its exact spelling is lost')],
  ['yaml', 'a: !!omap [b: 1]', read.json(), expect.stringContaining('!!omap and !!pairs are not supported')],
  ['yaml', 'a: 0x1F', Number, 'A is "0x1F" (app.yaml:1). Expected a number.'],
  ['yaml', 'a: ~', Number, 'A is empty (app.yaml:1). Expected a number.'],
  ['yaml', '# nothing', Number, 'A is not set. Expected a number.'],
])('%s %j is not misread', (extension, content, type, message) => {
  expect(load(classOf(['A'], { type }), extension, content).messages).toEqual([message]);
});

test.each([
  ['json', '{"__proto__": {"x": 1}, "constructor": 1, "a": {"__proto__": {"x": 1}}}'],
  ['yaml', '__proto__: {x: 1}\nconstructor: 1\na: {__proto__: {x: 1}}'],
  ['toml', 'constructor = 1\n[__proto__]\nx = 1\n[a.__proto__]\nx = 1'],
])('__proto__ and constructor are plain keys in %s', (extension, content) => {
  const { value, warned } = load(classOf(['A'], { type: read.json() }), extension, content);
  expect([JSON.stringify(value), warned.map(({ path }) => path).sort(), 'x' in {}]).toEqual([
    '{"A":{"__proto__":{"x":1}}}',
    ['__proto__', 'constructor'],
    false,
  ]);
});

describe('an undeclared key', () => {
  test('is a warning', () => {
    expect(load(App, 'yaml', 'mainDb: { host: a, prot: 1, token:hunter22 }\nVERSION_LABEL: 1').warnings).toEqual([
      'mainDb.prot (app.yaml:1) is set, but nothing reads it. Did you mean mainDb.port?',
      'mainDb.token:… (app.yaml:1) is set, but nothing reads it.',
      'VERSION_LABEL (app.yaml:2) is set, but nothing reads it. Did you mean appVersion?',
    ]);
  });

  test('is named in the missing issue that it causes', () => {
    expect(load(App, 'yaml', 'mainDb: { hots: a }')).toMatchObject({
      messages: [
        'DB_HOST is not set. Expected text.\nHint: mainDb.hots (app.yaml:1) is set, but nothing reads it. Did you mean mainDb.host?',
      ],
      warnings: [],
    });
  });
});

const DB = 'mainDb: { host: a }\n';

test.each([
  ['yaml', 'mainDb: a', 'mainDb (app.yaml:1) must be a map of keys and values.'],
  ['yaml', '- a', 'The top level (app.yaml) must be a map of keys and values.'],
  ['yaml', `${DB}servers: { host: a }`, 'servers (app.yaml:2) must be a list.'],
  ['yaml', `${DB}servers: [{}]`, 'SERVERS_0_HOST is not set. Expected text.'],
  ['yaml', `${DB}main_db: { host: b }`, 'mainDb (app.yaml:2) is set twice, first at app.yaml:1.'],
  [
    'yaml',
    `${DB}regions: { a-b: { host: a }, a_b: { host: b } }`,
    'regions.a_b (app.yaml:2) would have the same variables as the key "a-b".',
  ],
  ['yaml', `${DB}regions: { "": { host: a } }`, 'regions. (app.yaml:2) has an empty key.'],
  ['yaml', Buffer.from(`${DB}regions: { é: { host: a } }`, 'latin1'), expect.stringContaining('not UTF-8')],
  [
    'yaml',
    'mainDb:\n\thost: hunter22',
    'app.yaml:2 cannot be read as YAML: a tab is used for indentation. Use spaces.',
  ],
  [
    'yaml',
    'a: "hunter22',
    'app.yaml:1 cannot be read as YAML: a closing quote, a colon, a comma or a space is missing.',
  ],
  ['yaml', 'a: [hunter22]]', 'app.yaml:1 cannot be read as YAML: the syntax is wrong.'],
  ['yaml', 'a: 1\n---\na: 2', 'app.yaml:2 cannot be read as YAML: it holds more than one document.'],
  [
    'yaml',
    'a: !hunter22',
    'app.yaml:1 cannot be read as YAML: a value starts with an unknown !tag. If it is text, put it in quotes.',
  ],
  [
    'yaml',
    'a: &hunter22',
    'app.yaml:1 cannot be read as YAML: a value is only an &anchor or a !tag. If it is text, put it in quotes.',
  ],
  [
    'yaml',
    'a: *hunter22',
    'app.yaml:1 cannot be read as YAML: a *alias has no finished &anchor before it. If it is text, put it in quotes.',
  ],
  ['yaml', 'a: &a [*a]', expect.stringContaining('no finished &anchor')],
  [
    'yaml',
    'a: {{ value }}',
    'app.yaml:1 cannot be read as YAML: a key is a list or a map. If a value has braces, put it in quotes.',
  ],
  ['yaml', '<<: 1', 'app.yaml:1 cannot be read as YAML: << must be given a map or a list of maps.'],
  ['json', '{\n  "a": hunter22\n}', 'app.json:2 cannot be read as JSON: a JSON value is missing at column 8.'],
  ['json', '{} /* open', 'app.json:1 cannot be read as JSON: a comment is not closed at column 4.'],
  ['toml', 'a =\u00a01', expect.stringContaining('Hint: The line holds a no-break space')],
  [
    'json',
    Buffer.from('{"a": "\x95\\"}', 'latin1'),
    expect.stringContaining('Hint: The file holds bytes that are not UTF-8'),
  ],
  ['json', '', 'app.json:1 cannot be read as JSON: the file is empty.'],
  ['toml', '\na = hunter22', 'app.toml:2 cannot be read as TOML: invalid value.'],
])('%s %j is one issue that quotes nothing', (extension, content, message) => {
  expect(load(App, extension, content).messages).toEqual([message]);
});

test('two keys for one variable must agree', () => {
  class Twins {
    @EnvVar('X') a!: number;
    @EnvVar('X') b!: number;
  }
  expect(load(Twins, 'yaml', 'a: 1\nb: 2').messages).toEqual([
    'b (app.yaml:2) differs from app.yaml:1, and both set X.',
  ]);
});

test('an unknown extension is a definition error', () => {
  expect(() => configFile('app.ini')).toThrow(
    "configFile('app.ini') cannot tell the format.\nFix: name the file .json, .jsonc, .yaml, .yml, .toml.",
  );
});

describe('a map whose keys run into its fields', () => {
  class Region {
    @Default('none') host!: string;
    @Default('none') adminHost!: string;
  }
  class Regions {
    @Nested(() => Region, { each: 'map' }) regions!: Record<string, Region>;
  }

  test('gives a variable to the item that the file has', () => {
    const { value } = load(Regions, 'yaml', 'regions: { eu-admin: {} }', { REGIONS_EU_ADMIN_HOST: 'x' });
    expect(value).toEqual({ regions: { 'eu-admin': { host: 'x', adminHost: 'none' } } });
  });

  test('refuses two items that share a variable', () => {
    expect(load(Regions, 'yaml', 'regions: { eu: {}, eu-admin: { host: b } }').messages).toEqual([
      'regions.eu-admin shares REGIONS_EU_ADMIN_HOST with regions.eu. Rename one of the two items.',
    ]);
  });

  test('has a limit on its items', () => {
    const content = JSON.stringify({
      regions: Object.fromEntries(Array.from({ length: 10_001 }, (_, index) => [index, {}])),
    });
    expect(load(Regions, 'json', content).messages).toEqual([
      expect.stringContaining('goes past the limit of 10000 items'),
    ]);
  });
});
