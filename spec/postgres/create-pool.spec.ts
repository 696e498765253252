import { generateKeyPairSync } from 'node:crypto';
import os from 'node:os';
import { rootCertificates } from 'node:tls';
import { inspect } from 'node:util';
import { EnvVar, loadConfig } from 'envclass';
import { createPool, PostgresSettings } from 'envclass/postgres';
import pg from 'pg';
import { inFolder } from '../support/folder';
import { Mount } from '../support/mount';
import { until } from './until';
import { wireServer, type WireServer } from './wire-server';

const CA = rootCertificates[0] as string;
const CRL = '-----BEGIN X509 CRL-----\nAA==\n-----END X509 CRL-----';
const KEY = generateKeyPairSync('ed25519')
  .privateKey.export({ type: 'pkcs8', format: 'pem', cipher: 'aes-128-cbc', passphrase: 'hunter2' })
  .toString();
let server: WireServer;
const pools: pg.Pool[] = [];

function poolOf(env: Record<string, string>) {
  const pool = createPool(loadConfig(PostgresSettings, { env }));
  pools.push(pool);
  return pool;
}

beforeEach(async () => {
  server = await wireServer();
});

afterEach(async () => {
  jest.restoreAllMocks();
  jest.dontMock('pg');
  await Promise.all(pools.splice(0).map((pool) => pool.end()));
  await server.close();
});

test('is a pg.Pool that sends its settings', async () => {
  server.asksPassword = true;
  const pool = poolOf({
    ...server.env,
    PGPASSWORD: 'hunter2',
    PGDATABASE: 'shop',
    PGPOOLSIZE: '3',
    PGSCHEMA: 'My \\shop',
  });
  await pool.query('SELECT');
  expect(pool).toBeInstanceOf(pg.Pool);
  expect(pool.options.max).toBe(3);
  expect(server.passwords).toEqual(['hunter2']);
  expect(server.startups).toEqual([
    {
      user: 'ann',
      database: 'shop',
      client_encoding: 'UTF8',
      options: '-c search_path="My\\ \\\\shop"',
    },
  ]);
  expect(inspect(pool, { depth: 9 })).not.toContain('hunter2');
});

test('takes nothing from process.env or a password file', async () => {
  const home = inFolder({ '.pgpass': '*:*:*:*:from-file' });
  jest.replaceProperty(process, 'env', {
    HOME: home,
    PGPASSFILE: `${home}/.pgpass`,
    PGUSER: 'other',
    PGDATABASE: 'other',
    PGPASSWORD: 'other',
    PGSSLMODE: 'require',
    PGSSLNEGOTIATION: 'direct',
    PGOPTIONS: '-c role=other',
    PGAPPNAME: 'other',
    PGREPLICATION: 'database',
    PGCLIENT_ENCODING: 'latin1',
  });
  await poolOf({ ...server.env, PGUSER: '', PGSTATEMENTTIMEOUT: '0' }).query('SELECT');
  const { username } = os.userInfo();
  expect(server.startups).toEqual([{ user: username, database: username, client_encoding: 'UTF8' }]);

  server.asksPassword = true;
  await expect(poolOf(server.env).query('SELECT')).rejects.toThrow(
    'The PostgreSQL server asks for a password. Set PGPASSWORD, or put one in DATABASE_URL.',
  );
  expect(server.passwords).toEqual([]);
});

test('leaves no socket open after a failed login', async () => {
  server.asksPassword = true;
  await expect(poolOf(server.env).query('SELECT')).rejects.toThrow('asks for a password');
  await until(() => server.sockets.size === 0);
});

test.each([
  ['postgres://u%40x:p%2F+@[::1]:7/d%20b', { host: '::1', port: 7, user: 'u@x', password: 'p/+', database: 'd b' }],
  ['postgresql://db', { host: 'db', port: 1, user: 'ann', password: 'pass', database: 'shop' }],
  [
    'postgres:///?host=/run/pg&port=7&user=u&password=a+b=&dbname=d',
    { host: '/run/pg', port: 7, user: 'u', password: 'a+b=', database: 'd' },
  ],
  ['postgres://%2Frun%2FPg/d?user=', { host: '/run/Pg', user: 'ann', database: 'd' }],
  [
    'postgres://?application_name=job&options=-c%20jit%3Doff',
    { host: 'other', application_name: 'job', options: '-c jit=off' },
  ],
])('takes what %s says, and the rest from the variables', (url, expected) => {
  const { options } = poolOf({
    DATABASE_URL: url,
    PGHOST: 'other',
    PGPORT: '1',
    PGUSER: 'ann',
    PGPASSWORD: 'pass',
    PGDATABASE: 'shop',
  });
  expect({ ...options, password: options.password }).toMatchObject(expected);
});

test.each([
  [{}, '-c search_path=stray -c search_path="sales"'],
  [{ DATABASE_URL: 'postgres://?schema=shop' }, '-c search_path=stray -c search_path="shop"'],
  [{ DATABASE_URL: 'postgres://?options=-c%20search_path%3Dshop' }, '-c search_path="sales" -c search_path=shop'],
])("a schema wins over PGOPTIONS, and a URL's options over both: %j", (env, options) => {
  expect(poolOf({ PGSCHEMA: 'sales', PGOPTIONS: '-c search_path=stray', ...env }).options.options).toBe(options);
});

test("leaves alone a subclass's own fields", async () => {
  class Own extends PostgresSettings {
    @EnvVar() options!: string;
    @EnvVar() sslCert!: string;
    @EnvVar() connectTimeout!: number;
  }
  const settings = loadConfig(Own, { env: { ...server.env, OPTIONS: 'a', SSL_CERT: 'b', CONNECT_TIMEOUT: '1' } });
  expect(settings).toMatchObject({ options: 'a', sslCert: 'b', connectTimeout: 1 });
  pools.push(createPool(settings));
  await pools[0]?.query('SELECT');
  expect(server.startups).toEqual([{ user: 'ann', database: 'ann', client_encoding: 'UTF8' }]);
});

// These pools are only looked at. None connects.
test.each([
  [
    'Neon',
    'postgresql://u:p@ep-a-1-pooler.example.test/d?sslmode=require&channel_binding=require&options=endpoint%3Dep-a-1',
    { ssl: { rejectUnauthorized: false }, enableChannelBinding: true, options: 'endpoint=ep-a-1' },
  ],
  [
    'Supabase',
    'postgres://postgres.ref:p@pooler.example.test:6543/postgres?sslmode=require&supa=base-pooler.x&pgbouncer=true',
    { user: 'postgres.ref', port: 6543, ssl: { rejectUnauthorized: false }, options: undefined },
  ],
  ['Prisma', 'postgresql://u:p@db/d?schema=public&connection_limit=5', { max: 5, options: undefined }],
  [
    'Prisma',
    'postgresql://u:p@db/d?schema=sales&pool_timeout=2&statement_cache_size=0&sslaccept=strict',
    { options: '-c search_path="sales"', connectionTimeoutMillis: 2000, ssl: { rejectUnauthorized: true } },
  ],
  [
    'Cloud SQL',
    'postgresql://u:p&w:+%40@/d?host=/cloudsql/project:region:name',
    { host: '/cloudsql/project:region:name', user: 'u', password: 'p&w:+@', database: 'd', ssl: false },
  ],
  ['libpq', 'postgresql://u@:7/d', { host: 'localhost', port: 7, user: 'u', database: 'd' }],
  ['libpq', 'postgresql://db?fallback_application_name=job&keepalives=1', { application_name: 'job', keepAlive: true }],
])('takes a URL of %s: %s', (_, DATABASE_URL, expected) => {
  const { options } = poolOf({ DATABASE_URL });
  expect({ ...options, password: options.password }).toMatchObject(expected);
});

describe('TLS', () => {
  beforeEach(() => inFolder({ 'ca.pem': CA, 'empty.pem': '', 'crl.pem': `${CRL}\n${CRL}\n`, 'key.pem': KEY }));
  const chainOnly = { rejectUnauthorized: true, ca: CA, checkServerIdentity: expect.any(Function) };
  const unchecked = { rejectUnauthorized: false };
  const full = { rejectUnauthorized: true, host: 'db' };

  test.each<[Record<string, string>, unknown]>([
    [{}, false],
    [{ PGSSLMODE: 'disable', PGSSLROOTCERT: 'absent.pem' }, false],
    [{ PGSSLMODE: 'verify-full', PGHOST: '/run/pg' }, false],
    [{ PGSSLMODE: 'require' }, { rejectUnauthorized: false }],
    [{ PGSSLMODE: 'require', PGSSLROOTCERT: 'ca.pem' }, chainOnly],
    [{ PGSSLMODE: 'no-verify' }, unchecked],
    [{ PGSSLMODE: 'no-verify', PGSSLROOTCERT: 'ca.pem' }, chainOnly],
    [{ PGSSLMODE: 'disable', DATABASE_URL: 'postgres://db?sslmode=no-verify' }, unchecked],
    [{ PGSSLMODE: 'verify-full', DATABASE_URL: 'postgres://db?sslmode=no-verify' }, full],
    [{ PGSSLMODE: 'verify-ca', PGSSLROOTCERT: 'ca.pem' }, chainOnly],
    [{ PGSSLROOTCERT: 'ca.pem' }, chainOnly],
    [{ PGSSLROOTCERT: 'system' }, full],
    [{ PGSSLMODE: 'verify-full' }, full],
    ...['ssl=true', 'ssl=1', 'requiressl=1', 'sslnegotiation=direct', 'channel_binding=require'].map(
      (parameter): [Record<string, string>, unknown] => [{ DATABASE_URL: `postgres://db?${parameter}` }, unchecked],
    ),
    [{ DATABASE_URL: 'postgres://db?ssl=false' }, false],
    [{ DATABASE_URL: 'postgres://db?ssl=true&sslmode=disable' }, unchecked],
    [{ PGREQUIRESSL: '1' }, unchecked],
    [{ PGSSLNEGOTIATION: 'direct' }, unchecked],
    [{ PGSSLNEGOTIATION: 'postgres' }, false],
    [{ PGCHANNELBINDING: 'require', DATABASE_URL: 'postgres://db?channel_binding=disable' }, unchecked],
    [{ PGCHANNELBINDING: 'prefer' }, false],
    [{ PGSSLMINPROTOCOLVERSION: 'TLSv1' }, unchecked],
    [{ PGSSLMINPROTOCOLVERSION: 'TLSv1.3' }, { ...unchecked, minVersion: 'TLSv1.3' }],
    [
      { PGSSLROOTCERT: 'ca.pem', PGSSLCRL: 'crl.pem' },
      { ...chainOnly, crl: [CRL, `\n${CRL}\n`] },
    ],
    [{ PGSSLCERT: 'absent.pem', PGSSLCERTMODE: 'disable' }, unchecked],
    [{ PGSSLMODE: 'verify-full', DATABASE_URL: 'postgres://db?sslmode=disable' }, full],
    [
      { PGSSLMODE: 'disable', DATABASE_URL: 'postgres://db?sslmode=verify-full&sslrootcert=ca.pem' },
      { ...full, ca: CA },
    ],
  ])('follows %j', (env, ssl) => {
    expect(poolOf({ PGHOST: 'db', ...env }).options.ssl).toEqual(ssl);
  });

  test.each<[Record<string, string>, string]>([
    [{ PGSSLMODE: 'verify-ca' }, "The SSL mode verify-ca does not check the host's name"],
    [{ PGSSLMODE: 'require', PGSSLROOTCERT: 'system' }, "The SSL mode require does not check the host's name"],
    [
      { PGSSLROOTCERT: 'absent.pem' },
      '"absent.pem" (PGSSLROOTCERT, or sslrootcert in the URL) cannot be read: ENOENT.',
    ],
    [
      { PGSSLROOTCERT: 'empty.pem' },
      '"empty.pem" (PGSSLROOTCERT, or sslrootcert in the URL) holds no PEM certificate.',
    ],
    [{ PGSSLROOTCERT: CA }, 'must be the path of a file, not its contents.'],
    [{ PGSSLCERT: 'ca.pem', PGSSLKEY: btoa(KEY) }, 'PGSSLKEY must be the path of a file, not its contents.'],
    [{ PGSSLCERT: 'ca.pem' }, 'A client certificate needs both PGSSLCERT and PGSSLKEY'],
    [{ PGSSLKEY: 'key.pem' }, 'A client certificate needs both PGSSLCERT and PGSSLKEY'],
    [
      { PGSSLCERT: 'ca.pem', PGSSLKEY: 'ca.pem' },
      '"ca.pem" (PGSSLKEY, or sslkey in the URL) holds no PEM private key.',
    ],
    [{ PGSSLCERT: 'ca.pem', PGSSLKEY: 'key.pem' }, 'or the key needs another sslpassword in the URL.'],
    [
      { DATABASE_URL: 'postgres://db?sslcert=ca.pem&sslkey=key.pem&sslpassword=hunter2' },
      'is not that of the client certificate.',
    ],
    [{ PGSSLCRL: 'crl.pem' }, "A revocation list has no effect while the server's certificate is not checked."],
    [{ PGCHANNELBINDING: 'require', PGSSLMODE: 'disable' }, 'Channel binding is required, and needs TLS'],
    [{ PGCHANNELBINDING: 'require', PGHOST: '/run/pg' }, 'Channel binding is required, and needs TLS'],
  ])('refuses at once: %#', (env, words) => {
    expect(() => poolOf(env)).toThrow(
      expect.objectContaining({ name: 'ConfigError', message: expect.stringContaining(words) }),
    );
  });

  test('reads its files from one version of a Kubernetes mount', () => {
    const mount = new Mount('tls', { 'ca.pem': CA, 'crl.pem': CRL });
    const fs = process.getBuiltinModule('node:fs');
    const { readlinkSync } = fs;
    // The revocation list is the second file, and is first looked at when the root certificate has been read.
    const spy = jest.spyOn(fs, 'readlinkSync').mockImplementation(((path: string) => {
      if (path.endsWith('crl.pem')) mount.update({ 'ca.pem': CA, 'crl.pem': 'the next version' });
      return readlinkSync(path);
    }) as never);
    const { options } = poolOf({ PGSSLROOTCERT: 'tls/ca.pem', PGSSLCRL: 'tls/crl.pem' });
    spy.mockRestore();

    expect(fs.readFileSync('tls/crl.pem', 'utf8')).toBe('the next version');
    expect(options.ssl).toEqual({ ...chainOnly, crl: [CRL] });
  });

  test('never falls back on plain text', async () => {
    await expect(poolOf({ ...server.env, PGSSLMODE: 'require' }).query('SELECT')).rejects.toThrow(
      'does not support SSL',
    );
    expect(server.startups).toEqual([]);
  });
});

test('survives the loss of an idle connection and of a borrowed one', async () => {
  const pool = poolOf(server.env);
  const borrowed = await pool.connect();
  await pool.query('SELECT');
  server.drop();
  await new Promise((resolve) => borrowed.once('end', resolve));
  borrowed.release();
  await until(() => pool.totalCount === 0);
  expect(await pool.query('SELECT')).toMatchObject({ command: 'SELECT' });
});

test('asks for PGUSER when the system user has no name', () => {
  jest.spyOn(os, 'userInfo').mockImplementation(() => {
    throw new Error('uv_os_get_passwd returned ENOENT');
  });
  expect(() => poolOf({})).toThrow('The system user has no name to connect to PostgreSQL with. Set PGUSER.');
});

test('refuses to require channel binding of a pg that would skip it', () => {
  jest.spyOn(pg, 'Client').mockImplementation(function Client() {} as never);
  expect(() => poolOf({ PGCHANNELBINDING: 'require' })).toThrow('needs pg 8.14 or later');
});

test.each([
  ['MODULE_NOT_FOUND', 'envclass/postgres needs the package pg. Install it: npm install pg'],
  ['EACCES', 'pg did not load'],
])('says why pg is not there: %s', (code, message) => {
  jest.doMock('pg', () => {
    throw Object.assign(new Error('pg did not load'), { code });
  });
  expect(() => poolOf({})).toThrow(message);
});
