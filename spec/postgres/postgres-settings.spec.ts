import { inspect } from 'node:util';
import { Config, describeConfig, EnvVar, loadConfig, Nested, tryLoadConfig } from 'envclass';
import { PostgresSettings } from 'envclass/postgres';

function messages(env: Record<string, string>) {
  const result = tryLoadConfig(PostgresSettings, { env });
  return result.ok ? [] : result.error.issues.map(({ message }) => message);
}

test('needs no variable', () => {
  expect(loadConfig(PostgresSettings, { env: {} })).toEqual({
    host: 'localhost',
    port: 5432,
    poolSize: 10,
    statementTimeout: 120_000,
  });
});

test("as a section reads libpq's names, and a second one takes a prefix", () => {
  class App {
    @Nested(() => PostgresSettings) db!: PostgresSettings;
    @Nested(() => PostgresSettings, { prefix: 'REPLICA_', optional: true }) replica?: PostgresSettings;
  }
  const env = {
    PGHOST: '/run/pg',
    PGPORT: '6000',
    PGUSER: 'ann',
    PGPASSWORD: 'pass word',
    PGDATABASE: 'shop',
    PGSSLMODE: 'verify-ca',
    PGSSLROOTCERT: 'ca.pem',
    PGPOOLSIZE: '3',
    PGSTATEMENTTIMEOUT: '5',
    PGSCHEMA: 'Sales',
  };
  expect(loadConfig(App, { env })).toEqual({
    db: {
      host: '/run/pg',
      port: 6000,
      user: 'ann',
      password: 'pass word',
      database: 'shop',
      sslMode: 'verify-ca',
      sslRootCert: 'ca.pem',
      poolSize: 3,
      statementTimeout: 5000,
      schema: 'Sales',
    },
  });
  expect(loadConfig(App, { env: { REPLICA_PGHOST: '::1' } }).replica?.host).toBe('::1');
});

test.each([
  ['PGGSSENCMODE', 'gssencmode', 'require', 'disable or prefer, since pg has no GSSAPI. Use the SSL mode verify-full'],
  [
    'PGSSLCERTMODE',
    'sslcertmode',
    'require',
    'disable or allow, since pg cannot tell whether the server asked for a certificate. Require it there',
  ],
  [
    'PGSSLCRLDIR',
    'sslcrldir',
    '/crl',
    'no value, since pg reads no directory of revocations. Join them into one file, as PGSSLCRL or sslcrl',
  ],
  [
    'PGREQUIREPEER',
    'requirepeer',
    'postgres',
    'no value, since pg cannot tell who owns a socket. Use TCP with the SSL mode verify-full',
  ],
  [
    'PGREQUIREAUTH',
    'require_auth',
    'md5,!none',
    'some of none, password, md5, scram-sha-256, gss, sspi, oauth, with a ! before each or before none',
  ],
])('refuses alike %s and %s, when they are %s', (variable, parameter, text, expected) => {
  expect(messages({ [variable]: text, DATABASE_URL: `postgres://db?${parameter}=${text}` })).toEqual([
    `DATABASE_URL is ******** (environment): its parameter ${parameter} takes ${expected}. Expected a URL whose scheme is postgres or postgresql.`,
    `${variable} is "${text}" (environment). Expected ${expected}.`,
  ]);
});

test('a lenient class around it excuses no bad value', () => {
  @Config({ lenient: true })
  class App {
    @Nested(() => PostgresSettings) db!: PostgresSettings;
  }
  const env = { DATABASE_URL: 'mysql://db', PGSSLMODE: 'strict', PGGSSENCMODE: 'require' };
  expect(tryLoadConfig(App, { env })).toMatchObject({
    error: { issues: Object.keys(env).map((variable) => ({ variable })) },
  });
});

test.each([
  ['2', 2000],
  ['500ms', 500],
  ['0', 0],
  ['-1', 0],
])('reads PGCONNECT_TIMEOUT=%s', (PGCONNECT_TIMEOUT, ms) => {
  expect(loadConfig(PostgresSettings, { env: { PGCONNECT_TIMEOUT } }).pgConnectTimeout).toBe(ms);
});

test("libpq's further variables may be a class's own too, and switch on no optional section", () => {
  class App {
    @EnvVar('PGCONNECT_TIMEOUT') seconds!: number;
    @Nested(() => PostgresSettings, { optional: true }) db?: PostgresSettings;
    @EnvVar('PGREQUIRESSL') flag!: string;
  }
  const env = { PGCONNECT_TIMEOUT: '5', PGREQUIRESSL: '1', PGGSSENCMODE: 'disable' };
  expect(loadConfig(App, { env })).toEqual({ seconds: 5, flag: '1' });
  expect(loadConfig(App, { env: { ...env, PGHOST: 'db' } })).toMatchObject({
    seconds: 5,
    db: { pgConnectTimeout: 5000, pgRequireSsl: true },
  });
});

test('shows no password', () => {
  const settings = loadConfig(PostgresSettings, {
    env: { PGPASSWORD: 'hunter2', DATABASE_URL: 'postgres://a:hunter3@b/c' },
  });
  expect(inspect(settings) + JSON.stringify(settings)).not.toContain('hunter');
});

test.each(['no-verify', 'No-Verify'])("reads pg's SSL mode %s as require", (PGSSLMODE) => {
  expect(loadConfig(PostgresSettings, { env: { PGSSLMODE } }).sslMode).toBe('require');
});

test('has help for every variable', () => {
  expect(describeConfig(PostgresSettings).filter(({ help }) => !help)).toEqual([]);
});

test.each([
  ['PGSSLMODE', 'prefer', '. Expected one of disable, require, verify-ca, verify-full'],
  ['PGSSLMODE', 'allow', '. Expected one of disable, require, verify-ca, verify-full'],
  ...['a,b', '/a,/b', 'db:5432'].map((host) => [
    'PGHOST',
    host,
    ": it is not one host or one directory. Expected a host name, an IP address or a socket's directory",
  ]),
  ['PGPORT', '0', ': no server has port 0. Expected a port from 0 to 65535'],
  ['PGPOOLSIZE', '0', '. Expected a whole number of at least 1'],
  [
    'PGSTATEMENTTIMEOUT',
    '2147484',
    ': PostgreSQL takes at most 2147483647ms. Expected seconds or milliseconds, such as 10, 10s or 500ms',
  ],
  [
    'PGCONNECT_TIMEOUT',
    '2147484',
    ': PostgreSQL takes at most 2147483647ms. Expected seconds or milliseconds, such as 10, 10s or 500ms',
  ],
  ['PGSCHEMA', 'a,b', ': it must be one name, with no quotes or spaces around it. Expected text'],
  ['PGSCHEMA', 'é'.repeat(32), ': it is longer than 63 bytes. Expected text'],
  ['PGUSER', 'a\0b', ': it holds a NUL character. Expected text'],
])('refuses %s=%j', (name, text, words) => {
  expect(messages({ [name]: text })).toEqual([`${name} is ${JSON.stringify(text)} (environment)${words}.`]);
});

test.each([
  [
    'postgres://db/x?sslmode=prefer',
    'its sslmode must be one that pg can honour: disable, require, verify-ca, verify-full',
  ],
  ['postgres://db/x?sslmode', 'its parameter sslmode has no "="'],
  ['postgres://ann:12?ab=cd@db/x', 'a # / ? or @ must be percent-encoded'],
  ['postgres://db/x?secure', 'each parameter must be name=value'],
  [
    'postgres://db/x?sslMode=require',
    'its parameter sslMode is not known, and to skip it might drop a protection. Correct it or remove it',
  ],
  [
    'postgres://db/x?password=ab&cd=ef',
    'what follows its password is no known parameter. Write an & in a password as %26',
  ],
  [
    'postgres://ann:pass@/x?hosts=/run',
    'its parameter hosts is not known, and to skip it might drop a protection. Correct it or remove it',
  ],
  ['postgres://db/x?channel_binding=yes', 'its parameter channel_binding takes one of disable, prefer, require'],
  ['postgres://db/x?connection_limit=0', 'its parameter connection_limit takes a whole number of at least 1'],
  ['postgres://db/x?schema=a,b', 'its schema must be one name of at most 63 bytes, with no quotes'],
  [
    'postgres://db/x?sslidentity=a.p12',
    'its parameter sslidentity takes no value, since a client certificate must be in PEM files. Use sslcert and sslkey',
  ],
  ['postgres://ann:12/34@/x', 'a # / or ? in its password must be percent-encoded'],
  ['postgres://ann:123#4@db/x', 'a # / or ? in its password must be percent-encoded'],
  ['postgres://db/x#y', 'a # / ? or @ must be percent-encoded'],
  ['postgres://ann:123/4@db/x', 'a # / or ? in its password must be percent-encoded'],
  ['postgres://ann:100%@db/x', 'a % must start a UTF-8 escape other than %00, so write a plain one as %25'],
  ['postgres://ann%00@db/x', 'a % must start a UTF-8 escape other than %00, so write a plain one as %25'],
  ['postgres://a,b/x', 'it must name one host or one socket directory'],
  ['postgres://db:0/x', 'its port must be from 1 to 65535'],
  ['postgres://db/x?port=65536', 'its port must be from 1 to 65535'],
])('refuses the URL %s', (url, reason) => {
  expect(messages({ DATABASE_URL: url })).toEqual([
    `DATABASE_URL is ******** (environment): ${reason}. Expected a URL whose scheme is postgres or postgresql.`,
  ]);
});
