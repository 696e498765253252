import Ajv from 'ajv';
import { Config, Default, Enum, EnvVar, Nested, read, Secret, tryLoadConfig, type Reader } from 'envclass';
import fc from 'fast-check';
import { writeFileSync } from 'node:fs';
import { envclass } from './in-process';

async function schemaOf(type: object) {
  return JSON.parse((await envclass('generate json-schema config.ts', { exported: { type } })).stdout);
}

async function validatorOf(type: object) {
  return new Ajv({ strict: true }).compile(await schemaOf(type));
}

enum Stage {
  Development = 'dev',
  Check = 'a+b',
}
enum Level {
  Low,
  High,
}

describe('a value', () => {
  const cases: [string, Reader<unknown>, string[], string[]][] = [
    ['boolean', read.boolean(), ['true', 'FALSE', 'oN', 'y', '0'], ['maybe', 'truee']],
    ['enum', read.enum(Stage), ['dev', 'DEV', 'development', 'A+B', 'chec\u212a'], ['aab', 'prod']],
    ['numeric enum', read.enum(Level), ['low', 'HIGH', '1'], ['2']],
    ['enum beyond ASCII', read.enum(['été']), ['ÉTÉ'], []],
    ['integer', read.int(), ['-1', '+007', '1.048576e+06'], ['1.5', '0x1F']],
    ['bigint', read.bigint(), ['99999999999999999999', '1e3'], ['1.5']],
    ['number', read.number(), ['1.', '.5', '-2E+3'], ['1,5', 'NaN']],
    ['port', read.port(), ['0', '-0', '+080', '59999', '65535', '8.08e3'], ['65536', '-1', 'eighty']],
    ['url', read.url({ protocols: ['https', 'mailto'] }), ['HTTPS://a.test/é', 'mailto:a@b.test'], ['word']],
    ['origin', read.origin(), ['https://a.test', 'app://[::1]:80/'], ['https://a.test/b', '*']],
    ['host', read.host(), ['a_b.test.', '10.0.0.1', 'fe80::1%eth0'], ['a b']],
    ['email', read.email(), ['é+x@a.test'], ['a.test']],
    ['date', read.date(), ['2026-01-31', '2026-01-31 09:30', '+012026-01-31t09:30:00,5+01:00'], ['31/01/2026']],
    ['timeout', read.timeout(), ['10', '1.5s', '10ms'], ['20m']],
    ['duration', read.duration({ unit: 's' }), ['90', '1 h 30m', '1w250ms'], ['soon']],
    ['bytes', read.bytes(), ['512', '1e+06', '1.5 kb', '2GiB', '3b'], ['big']],
    ['list', read.list(read.enum(Stage)), ['dev, DEV', '["dev"]'], []],
    ['one of several', read.oneOf(read.int(), read.enum(['auto'])), ['1', 'AUTO'], []],
    ['mapped', read.int().map(String), ['1'], ['x']],
    ['switch', read.switch(), ['anything'], []],
    ["user's own", read.custom('port', String), ['http'], []],
  ];

  test.each(cases)('of %s is accepted whenever it loads', async (_name, type, valid, invalid) => {
    class One {
      @EnvVar({ type, optional: true }) value?: unknown;
    }
    const validate = await validatorOf(One);
    const loads = (VALUE: string) => tryLoadConfig(One, { env: { VALUE } }).ok;
    const padded = [...valid, ''].flatMap((text) => [text, ` ${text}\t\n`, `\u00a0${text}`]);
    expect(padded.filter((VALUE) => !loads(VALUE) || !validate({ VALUE }))).toEqual([]);
    expect(invalid.filter((VALUE) => loads(VALUE) || validate({ VALUE }))).toEqual([]);

    const edits = fc.tuple(
      fc.constantFrom(...valid),
      fc.nat(12),
      fc.nat(2),
      fc.constantFrom('', ...'019 .,+-:eEsmbTZ_'),
    );
    const edited = fc
      .sample(edits, { seed: 7, numRuns: 200 })
      .map(([text, at, removed, added]) => text.slice(0, at) + added + text.slice(at + removed));
    expect(edited.filter((VALUE) => loads(VALUE) && !validate({ VALUE }))).toEqual([]);
  });
});

describe('an environment', () => {
  class Server {
    @EnvVar({ type: read.port(), optional: true }) port?: number;
    @EnvVar({ optional: true }) adminPort?: string;
    @EnvVar({ optional: true }) weight?: number;
  }
  class Mail {
    @EnvVar() host!: string;
    @Enum(['test']) @EnvVar('NODE_ENV', { absolute: true }) stage!: string;
  }
  class AppConfig {
    @EnvVar({ type: read.port() }) port!: number;
    @EnvVar({ type: read.int(), aliases: ['POOL'], deprecatedNames: ['CONNECTIONS'] }) size!: number;
    @EnvVar({ aliases: ['KEY'] }) @Secret() token!: string;
    @EnvVar({ allowEmpty: true }) banner!: string;
    @EnvVar('ZONES_MAIN_WEIGHT', { optional: true }) main?: string;
    @Nested(() => Mail, { optional: true }) mail?: Mail;
    @Nested(() => Server, { each: 'list' }) servers!: Server[];
    @Nested(() => Server, { each: 'map' }) zones!: Record<string, Server>;
  }
  const base = { PORT: '80', SIZE: '1', TOKEN: 'swordfish', BANNER: '' };

  test.each([
    [{}, true],
    [{ PATH: '/bin', NODE_ENV: 'production' }, true],
    [{ SIZE: undefined, POOL: '2' }, true],
    [{ SIZE: '', CONNECTIONS: '2' }, true],
    [{ POOL: 'hidden by SIZE' }, true],
    [{ TOKEN: undefined, TOKEN_FILE: 'token.txt' }, true],
    [{ TOKEN: '', KEY_FILE: 'token.txt' }, true],
    [{ SERVERS_0_PORT: '80', ZONES_EU_WEST_PORT: '80', ZONES_EU_ADMIN_PORT: 'ssh', ZONES_MAIN_WEIGHT: 'heavy' }, true],
    [{ PORT: undefined }, false],
    [{ PORT: ' ' }, false],
    [{ SIZE: undefined }, false],
    [{ TOKEN: '' }, false],
    [{ BANNER: undefined }, false],
    [{ SERVERS_0_PORT: 'http' }, false],
    [{ ZONES_EU_PORT: 'http' }, false],
  ])('with %j gets the same verdict from the schema as from the loader', async (change, valid) => {
    const validate = await validatorOf(AppConfig);
    writeFileSync('token.txt', 'swordfish');
    const env = JSON.parse(JSON.stringify({ ...base, ...change }));
    expect([tryLoadConfig(AppConfig, { env, onWarning: () => undefined }).ok, validate(env)]).toEqual([valid, valid]);
  });

  @Config({ separator: '__' })
  class Switched {
    @EnvVar() @Default(false) queue!: boolean;
    @EnvVar({ type: read.port(), lenient: true }) @Default(80) port!: number;
    @EnvVar({ fromFile: true }) host!: string;
    @EnvVar({ type: read.string({ minLength: 2, maxLength: 3 }), optional: true }) code?: string;
    @EnvVar({ requiredWhen: (config: Switched) => config.queue }) topic?: string;
    @EnvVar({ defaultFrom: (config: Switched) => config.host }) site!: string;
    @Nested(() => AppConfig, { when: (config: Switched) => config.queue }) app?: AppConfig;
    @Nested(() => Server, { each: 'map' }) zones!: Record<string, Server>;
  }

  test.each([
    [{}, true],
    [{ PORT: 'http', APP__PORT: 'http' }, true],
    [{ HOST: undefined, HOST_FILE: 'token.txt' }, true],
    [{ CODE: '' }, true],
    [{ CODE: '😀😀😀' }, true],
    [{ ZONES__EU_WEST__PORT: '80', ZONES__EU__ADMIN_PORT: 'ssh' }, true],
    [{ HOST: undefined }, false],
    [{ CODE: '😀' }, false],
    [{ CODE: 'long' }, false],
    [{ ZONES__EU_WEST__PORT: 'http' }, false],
  ])('with %j gets the same verdict under switches, leniency and a separator', async (change, valid) => {
    const validate = await validatorOf(Switched);
    writeFileSync('token.txt', 'swordfish');
    const env = JSON.parse(JSON.stringify({ HOST: 'h', ...change }));
    expect([tryLoadConfig(Switched, { env, onWarning: () => undefined }).ok, validate(env)]).toEqual([valid, valid]);
  });

  test('may hold a reference in place of a secret, if the class has a resolver', async () => {
    @Config({ resolvers: [{ scheme: 'safe', resolve: () => Promise.resolve('1234') }] })
    class Resolved {
      @EnvVar({ type: read.int() }) @Secret() pin!: number;
    }
    expect((await validatorOf(Resolved))({ PIN: 'safe://pin' })).toBe(true);
  });

  test('is described in full', async () => {
    class Small {
      @EnvVar({ help: 'Shown on top', example: 'Shop' }) name!: string;
      @EnvVar({ optional: true, deprecatedNames: ['KEY'] }) @Secret() token?: string;
    }
    expect(await schemaOf(Small)).toEqual({
      $schema: 'http://json-schema.org/draft-07/schema#',
      $comment: 'Generated by envclass from the config class.',
      title: 'Small',
      type: 'object',
      properties: {
        NAME: { type: 'string', minLength: 1, description: 'Shown on top (string, required)', examples: ['Shop'] },
        TOKEN: { type: 'string', description: '(string, secret, optional)', writeOnly: true },
        KEY: { type: 'string', description: 'A deprecated name for TOKEN', writeOnly: true },
        TOKEN_FILE: { type: 'string', description: 'A file that holds TOKEN' },
        KEY_FILE: { type: 'string', description: 'A file that holds TOKEN' },
      },
      required: ['NAME'],
    });
  });
});
