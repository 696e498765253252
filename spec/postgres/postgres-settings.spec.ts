import { inspect } from 'node:util';
import { describeConfig, loadConfig, Nested, tryLoadConfig } from 'envclass';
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
    PGPASSWORD: ' pass ',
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
      password: ' pass ',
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

test('shows no password', () => {
  const settings = loadConfig(PostgresSettings, {
    env: { PGPASSWORD: 'hunter2', DATABASE_URL: 'postgres://a:hunter3@b/c' },
  });
  expect(inspect(settings) + JSON.stringify(settings)).not.toContain('hunter');
});

test('has help for every variable', () => {
  expect(describeConfig(PostgresSettings).filter(({ help }) => !help)).toEqual([]);
});

test.each([
  ['PGSSLMODE', 'prefer', '. Expected one of disable, require, verify-ca, verify-full'],
  ['PGSSLMODE', 'allow', '. Expected one of disable, require, verify-ca, verify-full'],
  ['PGSSLMODE', 'no-verify', '. Expected one of disable, require, verify-ca, verify-full'],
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
  ['PGSCHEMA', 'a,b', ': it must be one name, with no quotes or spaces around it. Expected text'],
  ['PGSCHEMA', 'é'.repeat(32), ': it is longer than 63 bytes. Expected text'],
  ['PGUSER', 'a\0b', ': it holds a NUL character. Expected text'],
])('refuses %s=%j', (name, text, words) => {
  expect(messages({ [name]: text })).toEqual([`${name} is ${JSON.stringify(text)} (environment)${words}.`]);
});

const PARAMETERS =
  'each parameter must be name=value, with a name among host, port, user, password, dbname, sslmode, sslrootcert, application_name, options';

test.each([
  [
    'postgres://db/x?sslmode=prefer',
    'its sslmode must be one that pg can honour: disable, require, verify-ca, verify-full',
  ],
  ['postgres://db/x?channel_binding=require', PARAMETERS],
  ['postgres://db/x?ssl=true', PARAMETERS],
  ['postgres://db/x?sslmode', PARAMETERS],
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
