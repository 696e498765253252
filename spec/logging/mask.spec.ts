import { EnvVar, loadConfig, Nested, Secret } from 'envclass';
import { consoleLogger, nestLogger, withLogContext } from 'envclass/logging';
import type { Logger } from 'pino';
import { logFile } from '../support/log-file';

class DatabaseConfig {
  @EnvVar() url!: string;
  @Secret() password!: string;
  // pino takes anything with a message for an error.
  @EnvVar() message!: string;

  toString() {
    return `${this.url} ${this.password}`;
  }
}

class AppConfig {
  @Secret() token!: string;
  @Nested(() => DatabaseConfig) db!: DatabaseConfig;
}

const env = { TOKEN: 'hush-1', DB_URL: 'postgres://app:hush-2@db/shop', DB_PASSWORD: 'hush-3', DB_MESSAGE: 'hello' };
const config = loadConfig(AppConfig, { env });
const failure = (fields: object) => Object.assign(new Error('Failed'), fields);

const CALLS: Record<string, (logger: Logger) => void> = {
  'the config as the fields': (logger) => logger.info(config),
  'the config in a field': (logger) => logger.info({ config }),
  'a section with a message': (logger) => logger.info(config.db, 'x'),
  'a config deep in data': (logger) => logger.info({ a: [{ b: config }] }),
  'a config in an instance': (logger) =>
    logger.info({
      service: new (class Service {
        config = config;
      })(),
    }),
  'a config in a cycle': (logger) => {
    const data = { config, self: {} };
    logger.info((data.self = data));
  },
  'a config as the message': (logger) => logger.info({}, config as never),
  "a child's bindings": (logger) => logger.child(config.db).info('x'),
  "a grandchild's bindings": (logger) => logger.child({}).child(config).info('x'),
  'later bindings': (logger) => {
    logger.setBindings(config.db);
    logger.info('x');
  },
  '%o': (logger) => logger.info('%o', config),
  '%j': (logger) => logger.info({ id: 1 }, '%j', config.db),
  '%s': (logger) => logger.info('%s', config.db as never),
  'a context': (logger) => withLogContext(config.db, () => logger.info('x')),
  'an error that holds a config': (logger) => logger.error(failure({ config })),
  'an error that holds a section': (logger) => logger.error({ err: failure({ db: config.db }) }),
  'an error in an error': (logger) => logger.error(failure({ inner: failure({ db: config.db }) })),
  'a section as the error': (logger) => logger.error({ err: config.db }),
  'a serializer that spreads it': (logger) =>
    logger.child({}, { serializers: { db: (db) => ({ ...db }) } }).info({ db: config.db }),
  'a redact path, which copies it': (logger) =>
    logger.child({}, { redact: ['*.message'] }).info({ db: config.db }, '%o', config),
  'the console adapter': (logger) => consoleLogger(logger).info('%s %o', config.db, config, config.db, [config]),
  'the Nest adapter': (logger) => nestLogger(logger).log(config, 'Bootstrap'),
};

describe.each(['json', 'tty'])('in the %s format', (LOG_FORMAT) => {
  test.each(Object.entries(CALLS))('%s shows no secret', (_name, call) => {
    const { logger, text } = logFile({ LOG_FORMAT });
    call(logger);
    expect(text()).toContain('postgres://app:********@db/shop');
    expect(text()).not.toContain('hush');
  });
});

test('keeps all else of an error that holds a config, and leaves the original alone', () => {
  const { logger, records } = logFile();
  const error = Object.assign(new RangeError('Too far', { cause: new Error('Why') }), { code: 7, config });
  logger.error(error);
  expect(records()).toEqual([
    {
      level: 50,
      msg: 'Too far',
      err: {
        type: 'RangeError',
        message: 'Too far: Why',
        stack: expect.stringContaining(`${error.stack}\ncaused by: Error: Why`),
        code: 7,
        config: {
          token: '********',
          db: { url: 'postgres://app:********@db/shop', password: '********', message: 'hello' },
        },
      },
    },
  ]);
  expect(error.config).toBe(config);
});

test("takes what a class's own toJSON gives, also when that is no object or throws", () => {
  class Short {
    @Secret() token!: string;
    toJSON() {
      return `token ${this.token}`;
    }
  }
  class Broken extends Short {
    override toJSON(): string {
      throw new Error('Not today');
    }
  }
  const { logger, records } = logFile();
  logger.info(loadConfig(Short, { env }));
  logger.info(loadConfig(Broken, { env }));
  expect(records()).toEqual([
    { level: 30, value: 'token ********' },
    { level: 30, value: '[unable to serialize]' },
  ]);
});

test('keeps the toJSON of a subclass of URL', () => {
  class Hook extends URL {
    override toJSON() {
      return `${this.origin}/[hidden]`;
    }
  }
  const { logger, records } = logFile();
  logger.info({ hook: new Hook('https://hooks.test/hush') });
  expect(records()).toEqual([{ level: 30, hook: 'https://hooks.test/[hidden]' }]);
});

test('logs a frozen error', () => {
  const { logger, records } = logFile();
  const error = Object.freeze(new Error('Gone'));
  logger.error(error);
  expect(records()).toEqual([{ level: 50, err: { type: 'Error', message: 'Gone', stack: error.stack }, msg: 'Gone' }]);
});

test('survives a getter that throws, as pino does', () => {
  const { logger, records } = logFile();
  const data = {
    get broken() {
      throw new Error('Not today');
    },
  };
  logger.info({ data, token: config }, 'x');
  expect(records()).toMatchObject([
    { data: expect.stringContaining('unable to serialize'), token: { token: '********' } },
  ]);
});

test('masks credentials under any headers key, in a copy', () => {
  const { logger, records } = logFile();
  const headers = { Authorization: 'Bearer hush', 'proxy-authorization': 'hush', accept: '*/*' };
  logger.info({ call: { headers }, other: { headers: { accept: '*/*' } } });
  expect(records()).toEqual([
    {
      level: 30,
      call: { headers: { Authorization: '********', 'proxy-authorization': '********', accept: '*/*' } },
      other: { headers: { accept: '*/*' } },
    },
  ]);
  expect(headers.Authorization).toBe('Bearer hush');
});

test('masks credentials that a cycle leads back to', () => {
  const { logger, records } = logFile();
  const call = { retry: {}, headers: { cookie: 'hush' } };
  call.retry = { of: call };
  logger.info({ call });
  expect(records()).toEqual([{ level: 30, call: { retry: { of: '[Circular]' }, headers: { cookie: '********' } } }]);
});

test('masks the errors of an AggregateError, frozen ones too', () => {
  const { logger, records } = logFile();
  const inner = Object.freeze(failure({ headers: { cookie: 'hush' } }));
  const error = new AggregateError([inner], 'All failed');
  logger.error(error);
  expect(records()[0].err).toEqual({
    type: 'AggregateError',
    message: 'All failed',
    stack: error.stack,
    aggregateErrors: [{ type: 'Error', message: 'Failed', stack: inner.stack, headers: { cookie: '********' } }],
  });
});

const url = 'postgres://app:hush-2@db/shop';

describe.each(['json', 'tty'])('in the %s format, a password in a URL is masked', (LOG_FORMAT) => {
  test.each<[string, (logger: Logger) => void]>([
    ['in a field', (logger) => logger.info({ url: config.db.url })],
    ['in a URL object', (logger) => logger.info({ a: [new URL(url)] })],
    [
      'in an instance',
      (logger) =>
        logger.info({
          pool: new (class Pool {
            url = new URL(url);
          })(),
        }),
    ],
    ['in the message', (logger) => logger.info(`Connecting to ${url}`)],
    ['in a placeholder', (logger) => logger.info('%s and %o', url, new URL(url))],
    ['in bindings', (logger) => logger.child({ url }).info('x')],
    ['in a context', (logger) => withLogContext({ url }, () => logger.info('x'))],
    ["in an error's stack and cause", (logger) => logger.error(new Error(url, { cause: new Error(url) }))],
    ['in the console adapter', (logger) => consoleLogger(logger).info('Using', new URL(url))],
  ])('%s', (_name, call) => {
    const { logger, text } = logFile({ LOG_FORMAT });
    call(logger);
    expect(text()).toContain('postgres://app:********@db/shop');
    expect(text()).not.toContain('hush');
  });
});

test('masks each text of a line on its own, and leaves the rest of it whole', () => {
  const { logger, records } = logFile();
  const fields = { site: 'https://shop.test:8443', mail: 'ops@shop.test', quoted: '"é"\n\\' };
  const stack = '\n    at run (/app/node_modules/@nestjs/core/a.js:1:2)';
  logger.info({ ...fields, dsn: 'Server=a;Password="p;q"' }, `No route to ${url}${stack}`);
  expect(records()).toEqual([
    {
      level: 30,
      ...fields,
      dsn: 'Server=a;Password=********',
      msg: `No route to postgres://app:********@db/shop${stack}`,
    },
  ]);
});
