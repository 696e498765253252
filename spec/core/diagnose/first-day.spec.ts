import { Transform, Type } from 'class-transformer';
import { Equals, IsIn, IsNotIn, MinLength, ValidateIf } from 'class-validator';
import { Config, Default, envFiles, EnvVar, Nested, read, Secret, type Reader } from 'envclass';
import { withEnv } from 'envclass/testing';
import { z } from 'zod';
import { ignoring } from '../../support/advice';
import { inFolder } from '../../support/folder';
import { attempt, classOf, REAL_ENV } from '../../support/load';

describe('a .env file that another tool has copied into the environment', () => {
  class Sample {
    @Secret() databaseUrl!: string;
  }
  const load = (DATABASE_URL: string, test = 'pg://test') => {
    inFolder({ '.env': 'NAME=dev\nDATABASE_URL=pg://${NAME}', '.env.test': `DATABASE_URL=${test}` });
    return attempt(Sample, { env: { NODE_ENV: 'test', DATABASE_URL }, sources: [envFiles()] });
  };

  test('gets advice that names both files', () => {
    expect(load('pg://dev').warnings).toEqual([
      'DATABASE_URL (environment) has the value of .env:2, and hides the one in .env.test:1. ' +
        'A tool such as dotenv, Prisma or node --env-file may have copied the first file into the environment. ' +
        `Remove that step, or load the config before it.\n${ignoring('DATABASE_URL')}`,
    ]);
  });

  test('is told apart from a value of its own, and from files that agree', () => {
    expect([load('pg://ci').warnings, load('pg://test').warnings, load('pg://dev', 'pg://dev').warnings]).toEqual([
      [],
      [],
      [],
    ]);
  });
});

describe('false that is read as true', () => {
  const MADE = 'DROP is "false" (environment), but its schema made it true.';
  const load = (type: object, DROP: string, ...more: PropertyDecorator[]) =>
    attempt(classOf(['DROP'], { type: type as never }, ...more), { env: { DROP } }).warned;

  test('is a warning for a schema', () => {
    expect(load(z.coerce.boolean(), 'false')).toEqual([
      {
        kind: 'invalid',
        variable: 'DROP',
        path: 'DROP',
        origin: 'environment',
        message: `${MADE}\nHint: Boolean(text) and z.coerce.boolean() give true for any text. Use type: Boolean in their place.`,
      },
    ]);
    expect(load(z.coerce.boolean().optional(), '0')).toHaveLength(1);
  });

  test('is advice for a schema of text, which may mean "on if it is set"', () => {
    const isSet = z.string().transform((text) => text !== '');
    expect(load(isSet, '0')).toMatchObject([{ advice: true }]);
  });

  test("is advice for the user's own reader or transform", () => {
    expect(load(read.custom('flag', Boolean), 'no')).toMatchObject([{ advice: true }]);
    expect(
      load(
        String,
        'off',
        Transform(({ value }) => Boolean(value)),
      ),
    ).toMatchObject([{ advice: true }]);
    expect(
      load(
        String,
        'false',
        Type(() => Boolean),
      ),
    ).toMatchObject([{ advice: true }]);
  });

  test.each([z.stringbool(), z.stringbool().transform((on) => !on), read.switch(), read.boolean().map((on) => !on)])(
    'is not found where it is meant (%#)',
    (type) => expect(load(type, 'false')).toEqual([]),
  );
});

describe('a default that a transform for text erases', () => {
  const split = (otherwise: unknown) =>
    Transform(({ value }) => (typeof value === 'string' ? value.split(',') : otherwise));
  const load = (value: unknown, transform: PropertyDecorator, type: object = read.list()) =>
    attempt(classOf(['TAGS'], { type: type as never, optional: true }, Default(value), transform), { strict: true });

  test.each([
    [['a', 'b'], undefined],
    [['a'], []],
    [[], undefined],
  ])('%j gets advice when it is made %j', (value, otherwise) => {
    expect(load(value, split(otherwise))).toMatchObject({
      messages: [],
      warned: [{ advice: true, origin: 'default', message: expect.stringContaining('and not its text') }],
    });
  });

  test('a default that is dropped on purpose, or is kept, gets none', () => {
    expect(
      load(
        -1,
        Transform(({ value }) => (value === -1 ? undefined : value)),
        Number,
      ).warnings,
    ).toEqual([]);
    expect(load([], split([])).warnings).toEqual([]);
  });
});

describe('a transform for text that puts its fallback in place of a value', () => {
  const load = (type: object, text: string, convert: (value: never) => unknown, ...more: PropertyDecorator[]) => {
    const transform = Transform(({ value }) => convert(value as never));
    const Sample = classOf(['A'], { type: type as never, optional: true }, transform, ...more);
    return attempt(Sample, { env: { A: text }, strict: true }).warnings;
  };
  const advice = (text: string, made: string) =>
    `A is "${text}" (environment), but its @Transform or @Type made it ${made}.\n` +
    `Hint: A @Transform is given the value after it is read, and not its text.\n${ignoring('A')}`;
  const toNumber = (otherwise: unknown) => (value: unknown) => (typeof value === 'string' ? Number(value) : otherwise);

  test('gets advice', () => {
    const FALLBACK = 'another value, as if it were not set';
    const split = (value: unknown) => (typeof value === 'string' ? value.split(',') : ['*']);
    expect(load(read.list(), 'a,b', split)).toEqual([advice('a,b', FALLBACK)]);
    expect(load(Number, '8080', toNumber(3000), Default(3000))).toEqual([advice('8080', FALLBACK)]);
    expect(load(Number, '0', toNumber(undefined))).toEqual([expect.stringContaining('made it undefined')]);
  });

  test('is told apart from one that limits, maps or drops a value on purpose', () => {
    expect(load(Number, '500', (value: number) => Math.min(value, 100), Default(100))).toEqual([]);
    expect(load(read.list(), 'a,b', (items: string[]) => items.map((item) => btoa(item)))).toEqual([]);
    expect(load(Number, '0', (value: number) => value || undefined)).toEqual([]);
    expect(load(read.duration(), '7d', (ms: number) => (ms > 86_400_000 ? undefined : Number(ms) || 0))).toEqual([]);
  });
});

describe('a condition that compares a value with text', () => {
  const load = (condition: (config: Record<string, unknown>) => boolean, env = {}) => {
    class Sample {
      @EnvVar() cloud!: boolean;
      @Default(443) port!: number;
      @Default('true') mode!: string;
      @Default('k') @ValidateIf(condition) @MinLength(1) key!: string;
    }
    return attempt(Sample, { env: { CLOUD: 'true', ...env } }).warnings;
  };

  test('gets advice', () => {
    expect(load((c) => c['cloud'] === 'true')).toEqual([
      'The @ValidateIf on Sample.key compares cloud with text, but cloud is a boolean, so the two are never equal. ' +
        `Write the value without quotes.\n${ignoring('KEY')}`,
    ]);
    expect(load((c) => c['cloud'] !== 'true')).toHaveLength(1);
    expect(load((c) => ['1', 'yes'].includes(c['cloud'] as string), { CLOUD: '1' })).toHaveLength(1);
    expect(load(({ port }) => port === '443')).toEqual([expect.stringContaining('port is a number')]);
  });

  test.each<(c: Record<string, unknown>) => boolean>([
    (c) => c['cloud'] === true,
    (c) => c['cloud'] === true || c['cloud'] === 'true',
    (c) => String(c['cloud']) === 'true',
    (c) => c['mode'] === 'true',
    (c) => c['cloud'] === true && c['mode'] === 'true',
    (c) => c['port'] === 443 && c['mode'] !== '443',
  ])('a right one gets none (%#)', (condition) => {
    expect(load(condition)).toEqual([]);
  });

  test("is found for a section's field", () => {
    class Cloud {
      @EnvVar() enabled!: boolean;
    }
    class Sample {
      @Nested(() => Cloud) cloud!: Cloud;
      @EnvVar({ requiredWhen: (c: { cloud: { enabled: unknown } }) => c.cloud.enabled === 'true' }) key?: string;
    }
    expect(attempt(Sample, { env: { CLOUD_ENABLED: 'true' } }).warnings).toEqual([
      'The requiredWhen on Sample.key compares cloud.enabled with text, but cloud.enabled is a boolean, ' +
        `so the two are never equal. Write the value without quotes.\n${ignoring('KEY')}`,
    ]);
  });

  test('is found in when and requiredWhen too', () => {
    class Part {
      @Default('a') name!: string;
    }
    class Sample {
      @EnvVar() cloud!: boolean;
      @EnvVar({ requiredWhen: (c: { cloud: unknown }) => c.cloud === 'true' }) key?: string;
      @Nested(() => Part, { when: (c: { cloud: unknown }) => c.cloud === 'true' }) part?: Part;
    }
    expect(attempt(Sample, { env: { CLOUD: 'true' } }).warned).toMatchObject([{ path: 'key' }, { path: 'part' }]);
  });
});

describe("a rule's choices of another type", () => {
  const load = (type: object, rule: PropertyDecorator, SIZE: string) =>
    attempt(classOf(['SIZE'], { type: type as never }, rule), { env: { SIZE } });

  test('are named beside the refusal', () => {
    expect(load(Number, IsIn(['768', '1536']), '1536').messages).toEqual([
      'SIZE is "1536" (environment), but must be one of the following values: 768, 1536.\n' +
        "Hint: The field is a number, and the rule's choices are text. Write the choices without quotes.",
    ]);
    expect(load(String, IsIn([1, 2]), '1').messages[0]).toContain(
      "The field is text, and the rule's choices are numbers",
    );
    expect(load(Boolean, Equals('true'), 'true').messages[0]).toContain('The field is a boolean');
    expect(load(read.list(read.int()), IsIn(['1'], { each: true }), '1').messages[0]).toContain(
      'Each item is a number',
    );
    expect(load(Number, IsIn([768]), '1').messages[0]).not.toContain('Hint');
  });

  test('get advice where the rule would pass everything', () => {
    expect(load(Number, IsNotIn(['22']), '22').warned).toMatchObject([
      { advice: true, message: expect.stringContaining('Sample.SIZE has the rule isNotIn, which can never refuse') },
    ]);
  });
});

describe('a name in the form that another library reads', () => {
  class Shard {
    @EnvVar() host!: string;
    @Default(1) weight!: number;
  }
  class Sample {
    @Default(['west']) zones!: string[];
    @Nested(() => Shard, { optional: true }) shard?: Shard;
  }

  test.each(['ZONES_0', 'ZONES__1'])('%s gets advice that names the list', (name) => {
    expect(attempt(Sample, { env: { [name]: 'east' }, strict: true }).warnings).toEqual([
      `${name} (environment) is set, but nothing reads it. Give all the items in ZONES, as a list separated by commas, ` +
        `each item text.\n${ignoring(name)}`,
    ]);
  });

  test.each(['{"host":"a"}', 'redis://a'])("SHARD=%s gets advice that names the section's variables", (SHARD) => {
    expect(attempt(Sample, { env: { SHARD }, strict: true }).warnings).toEqual([
      'SHARD (environment) is set, but nothing reads it. Give each field its own variable: SHARD_HOST, SHARD_WEIGHT.\n' +
        ignoring('SHARD'),
    ]);
  });

  test('is a hint where it leaves a variable missing, and another SHARD is left alone', () => {
    expect(attempt(Sample, { env: { SHARD: '{}', SHARD_WEIGHT: '2' } })).toMatchObject({
      messages: [expect.stringContaining('Hint: SHARD (environment) is set, but nothing reads it. Give each field')],
      warnings: [],
    });
    expect(attempt(Sample, { env: { SHARD: '3' } }).warnings).toEqual([]);
  });
});

describe("the web server's PORT beside a class with a prefix", () => {
  @Config({ prefix: 'DB_' })
  class Sample {
    @Default(5432) port!: number;
    @Default('localhost') host!: string;
    @Default(10) poolSize!: number;
  }

  test('is not taken for a typo in the environment', () => {
    expect(attempt(Sample, { env: { PORT: '8080', HOST: '0.0.0.0' } }).warnings).toEqual([]);
  });

  test("gets advice if the prefix is the web server's own", () => {
    expect(attempt(Sample, { env: { PORT: '8080', HOST: '0.0.0.0' }, prefix: 'APP_', strict: true }).warnings).toEqual([
      `PORT (environment) is set, but nothing reads it. Did you mean APP_PORT?\n${ignoring('PORT')}`,
    ]);
  });

  test('gets advice in a file, and a name that no platform sets is still a warning', () => {
    inFolder({ '.env': 'PORT=8080\nPOOL_SIZE=5' });
    const { warned } = attempt(Sample, { sources: [envFiles()] });
    expect(warned.map(({ variable, advice }) => [variable, advice])).toEqual([
      ['PORT', true],
      ['POOL_SIZE', undefined],
    ]);
  });
});

test('exportEnv gives advice for what Node reads only at its start', () => {
  inFolder({ '.env': 'A=1\nNODE_EXTRA_CA_CERTS=ca.pem\nNODE_OPTIONS=--inspect\nTZ=UTC\nNODE_DEBUG=' });
  const load = (ignore: string[]) =>
    withEnv({ NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined }, () =>
      attempt(classOf(['A']), { ...REAL_ENV, sources: [envFiles()], exportEnv: true, strict: true, ignore }),
    );
  expect(load([]).warned).toMatchObject([{ variable: 'NODE_OPTIONS' }, { variable: 'NODE_EXTRA_CA_CERTS' }]);
  expect(load(['NODE_OPTIONS']).warnings).toEqual([
    'NODE_EXTRA_CA_CERTS (.env:2) is exported, but it has no effect on this process, because it is read only at start. ' +
      `Set it in the environment, or start the program with npx envclass run FILE -- COMMAND.\n${ignoring('NODE_EXTRA_CA_CERTS')}`,
  ]);
});

describe('a property whose name has another unit of time than its reader gives', () => {
  const [MS, SECONDS] = [read.duration(), read.duration({ to: 's' })];
  const warningsOf = (key: string, type: Reader<number>, ...more: PropertyDecorator[]) => {
    class Sample {}
    for (const decorate of [EnvVar('TTL', { type }), ...more]) decorate(Sample.prototype, key);
    return attempt(Sample, { env: { TTL: '60s' }, strict: true }).warnings;
  };

  test.each([
    ['tokenSeconds', MS, "milliseconds, but its name says seconds. Read it with read.duration({ to: 's' })"],
    ['TTL_SEC', read.timeout(), "milliseconds, but its name says seconds. Read it with read.duration({ to: 's' })"],
    ['waitMs', SECONDS, "seconds, but its name says milliseconds. Remove to: 's' from its reader"],
    ['keepDays', MS, 'milliseconds, but its name says days. Read it with read.int()'],
  ])('gets advice: %s', (key, type, words) => {
    expect(warningsOf(key, type)).toEqual([`Sample.${key} holds ${words}, or rename it.\n${ignoring('TTL')}`]);
  });

  test.each([
    ['tokenSeconds', SECONDS],
    ['waitMs', MS],
    ['waitMilliSeconds', MS],
    ['delayMin', MS],
    ['alarms', SECONDS],
    ['mappedSeconds', MS.map((ms) => ms / 1000)],
  ])('is told apart from %s', (key, type) => {
    expect(warningsOf(key, type)).toEqual([]);
  });

  test('is fine if a transform converts it', () => {
    const toSeconds = Transform(({ value }) => value / 1000);
    expect(warningsOf('tokenSeconds', MS, toSeconds)).toEqual([]);
  });
});

describe('a default that seems to count another unit of time than its reader gives', () => {
  const [MS, SECONDS] = [read.duration(), read.duration({ to: 's' })];
  const warningsOf = (key: string, type: Reader<number>, value: number, env = {}) => {
    class Sample {}
    for (const decorate of [EnvVar('TTL', { type }), Default(value)]) decorate(Sample.prototype, key);
    return attempt(Sample, { env, strict: true }).warnings;
  };
  const IN_SECONDS = "With to: 's' the default is in seconds too, so you may have meant";

  test.each([
    [MS, 30, '30 milliseconds. For 30 seconds, write 30000'],
    [read.timeout(), 10, '10 milliseconds. For 10 seconds, write 10000'],
    [SECONDS, 15 * 60 * 1000, `900000 seconds, which is 10.4 days. ${IN_SECONDS} 900`],
    [SECONDS, 24 * 60 * 60 * 1000, `86400000 seconds, which is 1000 days. ${IN_SECONDS} 86400`],
  ])('gets advice (%#)', (type, value, words) => {
    expect(warningsOf('ttl', type, value)).toEqual([`Sample.ttl has a default of ${words}.\n${ignoring('TTL')}`]);
  });

  test.each([
    ['ttl', MS, 0],
    ['ttl', MS, 250],
    ['timeoutMs', MS, 50],
    ['debounce', MS, 50],
    ['ttl', read.duration({ unit: 'ms' }), 20],
    ['ttl', SECONDS, 10 * 365 * 86_400],
    ['ttl', SECONDS, 0],
    ['ttl', SECONDS, 30],
    ['ttl', SECONDS, 10 * 3600],
    ['ttl', SECONDS, 25 * 86_400],
  ])('is told apart from a usual one (%#)', (key, type, value) => {
    expect(warningsOf(key, type, value)).toEqual([]);
  });

  test('says nothing of a short time that was set', () => {
    expect(warningsOf('ttl', MS, 1000, { TTL: '30ms' })).toEqual([]);
  });
});

describe('a variable whose property has no decorator', () => {
  class Mail {
    @Default('smtp') host!: string;
    retries = 3;
  }
  class Sample {
    @EnvVar() name!: string;
    @Nested(() => Mail) mail!: Mail;
    replyTo: string | undefined = undefined;
    PORT = 3000;
    home = '/srv';
    regions = process.env['REGIONS']?.split(',');
    describe = () => this.name;
  }
  const warningsOf = (env: object) => attempt(Sample, { env: { NAME: 'shop', ...env }, strict: true }).warnings;

  test.each([
    ['REPLY_TO', 'Sample.replyTo'],
    ['PORT', 'Sample.PORT'],
    ['MAIL_RETRIES', 'Mail.retries'],
  ])('%s gets advice that names the property', (name, place) => {
    expect(warningsOf({ MAIL_HOST: 'h', [name]: '9' })).toEqual([
      `${name} (environment) is set, but nothing reads it. To load it into ${place}, give that property @EnvVar().\n` +
        ignoring(name),
    ]);
  });

  test("gets none if it is the system's, if the class reads it by itself, or if the property is a function", () => {
    expect(warningsOf({ HOME: '/root', REGIONS: 'eu,us', DESCRIBE: 'x' })).toEqual([]);
  });

  test("is not looked for by calling an instance's own getter", () => {
    class Own {
      @EnvVar() name!: string;
      constructor() {
        Object.defineProperty(this, 'loud', { enumerable: true, get: () => this.name.toUpperCase() });
      }
    }
    expect(attempt(Own, { env: { NAME: 'shop' } }).value).toEqual({ name: 'shop', loud: 'SHOP' });
  });
});

describe('an empty variable that hides a value', () => {
  const warningsOf = (file: string, type = classOf(['HOST'], { type: String }, Default('localhost'))) => {
    inFolder({ '.env': file });
    return attempt(type, { env: { HOST: '' }, sources: [envFiles()], strict: true }).warnings;
  };

  test('gets advice when it brings the default back', () => {
    expect(warningsOf('HOST=cache')).toEqual([
      'HOST is empty (environment), which hides the value from .env:1, so the default is used. ' +
        `To use that value, unset HOST.\n${ignoring('HOST')}`,
    ]);
  });

  test('gets none if the file has no other value, or if it switches an optional field off', () => {
    expect([warningsOf('HOST='), warningsOf('HOST=localhost')]).toEqual([[], []]);
    expect(warningsOf('HOST=cache', classOf(['HOST'], { type: String, optional: true }))).toEqual([]);
  });
});

test('a prefix with no underscore is named as the cause of a typo', () => {
  class Redis {
    @Default('localhost') host!: string;
  }
  class Sample {
    @Nested(() => Redis, { prefix: 'REDIS' }) redis!: Redis;
  }
  expect(attempt(Sample, { env: { REDIS_HOST: 'cache' } }).warnings).toEqual([
    'REDIS_HOST (environment) is set, but nothing reads it. Did you mean REDISHOST? ' +
      'If the class should read REDIS_HOST, end its prefix with _.',
  ]);
});

test("a bare number gets advice if it is not read in the unit of its variable's name", () => {
  const warningsOf = (type: Reader<number>, TIMEOUT_MS: string) =>
    attempt(classOf(['TIMEOUT_MS'], { type }), { env: { TIMEOUT_MS }, strict: true }).warnings;
  expect(warningsOf(read.timeout(), '5000')).toEqual([
    'Sample.TIMEOUT_MS takes a bare number as seconds, but the name TIMEOUT_MS says milliseconds. ' +
      `Write the unit in the value, or give read.duration() the option unit.\n${ignoring('TIMEOUT_MS')}`,
  ]);
  expect([warningsOf(read.timeout(), '5000ms'), warningsOf(read.duration({ unit: 'ms' }), '5000')]).toEqual([[], []]);
});
