// What fixtures/app must observe.
const UNDEFINED = { undefined: true };

const EVERYWHERE = {
  config: {
    stage: 'development',
    name: 'shop',
    workers: 4,
    retries: 7,
    debug: false,
    tags: ['a', 'b'],
    shards: [1, 2],
    level: 1,
    mail: 'log',
    api: { URL: 'https://db.test/orders' },
    since: { Date: '2030-01-02T00:00:00.000Z' },
    quota: { bigint: '9007199254740993' },
    limit: UNDEFINED,
    db: { host: 'db.test', port: 5432, password: 'hunter2', poolSize: 10 },
    cache: UNDEFINED,
    mirrors: [
      { host: 'one.test', port: 80 },
      { host: 'two.test', port: 81 },
    ],
    zones: { eu: { host: 'eu.test', port: 80 } },
  },
  address: 'db.test:5432',
  instances: [true, true, true],
  frozen: [true, true, true],
  json: { host: 'db.test', port: 5432, password: '********', poolSize: 10 },
  printed: "{ host: 'db.test', password: '********', poolSize: 10, port: 5432 }",
  origins: [
    'NODE_ENV good.env:1',
    'NAME default',
    'WORKERS good.env:2',
    'ATTEMPTS good.env:3',
    'DEBUG environment',
    'TAGS good.env:4',
    'SHARDS good.env:5',
    'LEVEL good.env:6',
    'MAIL default',
    'API good.env:7',
    'SINCE good.env:8',
    'QUOTA good.env:9',
    'LIMIT unset',
    'DB_HOST good.env:10',
    'DB_PORT default',
    'DB_PASSWORD good.env:11',
    'DB_POOL_SIZE default',
    'MIRRORS_0_HOST good.env:12',
    'MIRRORS_0_PORT default',
    'MIRRORS_1_HOST good.env:13',
    'MIRRORS_1_PORT good.env:14',
    'ZONES_EU_HOST good.env:15',
    'ZONES_EU_PORT default',
  ],
  watch: { paths: ['port'], port: 81 },
  parent: { stage: 'production', name: 'base', workers: 1, retries: 3 },
  issues: [
    'unreadable NODE_ENV stage bad.env:1',
    'unreadable WORKERS workers bad.env:2',
    'unreadable DEBUG debug bad.env:3',
    'unreadable SHARDS shards bad.env:4',
    'unreadable API api bad.env:5',
    'unreadable SINCE since bad.env:6',
    'empty QUOTA quota bad.env:7',
    'missing DB_HOST db.host',
    'unreadable DB_POOL_SIZE db.poolSize bad.env:9',
    'unreadable MIRRORS_0_PORT mirrors.0.port bad.env:11',
  ],
  files: {
    json: { host: 'json.test', port: 1 },
    yaml: { host: 'yaml.test', port: 2 },
    toml: { host: 'toml.test', port: 3 },
  },
};

const OPTIONS = {
  site: {
    url: 'http://site.test',
    host: 'site.test',
    workers: 2,
    storage: { s3: { bucket: 'orders' }, disk: UNDEFINED, driver: 's3' },
    mail: {
      login: 'ada:hunter2',
      password: 'hunter2',
      user: 'ada',
      relays: { eu_west: { host: 'eu.test', port: 80 } },
    },
  },
  login: '********',
  easy: { server: { host: 'site.test', port: 80 } },
  warnings: ['unreadable WORKERS', 'unreadable SERVER_PORT'],
  issues: ['missing STORAGE__DISK__PATH storage.disk.path', 'missing MAIL__PASSWORD mail.password'],
  excused: ['unreadable STORAGE__DRIVER storage.driver environment'],
};

/** How each report ends. Only one in which something is missing says where the load looked. */
const CLOSING_LINES = {
  'bad.env': 'Sources read: bad.env, environment.',
  'options issues': 'Sources read: environment.',
  'rules restated': 'Sources read: environment.',
  'rules required': 'Sources read: environment.',
};

const RULES = {
  config: {
    mail: false,
    sender: UNDEFINED,
    limit: UNDEFINED,
    token: 'long enough',
    shards: [1],
    region: 'EU',
    pool: { size: 4 },
  },
  issues: [
    'invalid SENDER sender environment',
    'invalid LIMIT limit environment',
    'invalid TOKEN token environment',
    'invalid SHARDS shards environment',
    'invalid POOL_SIZE pool.size environment',
    'invalid POOL_SIZE pool.size environment',
  ],
  restated: ['missing SENDER sender', 'invalid POOL_SIZE pool.size environment'],
  required: ['missing NAME name'],
};

const UNTOLD = 'definition error';
/** Every compiler that emits types emits these. */
const PLAIN_TYPES = {
  string: '007',
  number: 8080,
  boolean: false,
  bigint: { bigint: '12' },
  Date: { Date: '2030-01-02T00:00:00.000Z' },
  URL: { URL: 'https://shop.test/' },
  optional: 8080,
};
/** Compilers differ on these, so either the right value or the error will do. */
const INDIRECT_TYPES = { nullable: false, alias: 8080, enum: 1 };

/** All that a case must observe, but for its wording. */
function expectedFor(settings, observed) {
  const { decorators, emitsTypes } = settings;
  const unnamedTypes = { union: UNTOLD, array: UNTOLD, object: UNTOLD };
  for (const [name, value] of Object.entries(PLAIN_TYPES)) unnamedTypes[name] = emitsTypes ? value : UNTOLD;
  for (const [name, value] of Object.entries(INDIRECT_TYPES)) {
    unnamedTypes[name] = emitsTypes && observed.unnamedTypes[name] !== UNTOLD ? value : UNTOLD;
  }
  // The yaml package requires Node's own modules. Where it cannot, the load must fail and say so.
  const refused = settings.lacksRequire?.(settings) && /server\.yaml.*Dynamic require/.test(observed.files.yaml);
  const files = { ...EVERYWHERE.files, ...(refused && { yaml: observed.files.yaml }) };
  return { ...EVERYWHERE, options: OPTIONS, files, unnamedTypes, ...(decorators === 'legacy' && { rules: RULES }) };
}

module.exports = { CLOSING_LINES, expectedFor };
