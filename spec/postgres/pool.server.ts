// Needs a real server: run it with compat/postgres/run.
import { join } from 'node:path';
import { rootCertificates } from 'node:tls';
import { runDb } from 'envclass/postgres';
import { folder } from '../support/folder';
import { serverPool } from './database';
import { until } from './until';

const { TEST_PG_CERT: cert = '', TEST_PG_SOCKET: socket = '', PGPORT, PGPASSWORD } = process.env;
const otherCert = join(folder({ 'other.pem': rootCertificates[0] as string }), 'other.pem');
const admin = serverPool();
afterAll(() => admin.end());

async function firstRow(env: Record<string, string | undefined>, text: string) {
  const pool = serverPool(env);
  try {
    return (await pool.query(text)).rows[0];
  } finally {
    await pool.end();
  }
}

describe('TLS, with a certificate that names 127.0.0.1 and not localhost', () => {
  const SSL = 'SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()';

  test.each([
    ['', '127.0.0.1', '', false],
    ['disable', '127.0.0.1', cert, false],
    ['', '127.0.0.1', cert, true],
    ['require', 'localhost', '', true],
    ['require', 'localhost', cert, true],
    ['verify-ca', 'localhost', cert, true],
    ['verify-full', '127.0.0.1', cert, true],
    ['verify-full', socket, '', false],
  ])('"%s" connects: %#', async (PGSSLMODE, PGHOST, PGSSLROOTCERT, ssl) => {
    expect(await firstRow({ PGSSLMODE, PGHOST, PGSSLROOTCERT }, SSL)).toEqual({ ssl });
  });

  test.each([
    ['require', '127.0.0.1', otherCert, 'DEPTH_ZERO_SELF_SIGNED_CERT'],
    ['verify-ca', '127.0.0.1', otherCert, 'DEPTH_ZERO_SELF_SIGNED_CERT'],
    ['verify-full', '127.0.0.1', '', 'DEPTH_ZERO_SELF_SIGNED_CERT'],
    ['verify-full', 'localhost', cert, 'ERR_TLS_CERT_ALTNAME_INVALID'],
  ])('"%s" refuses the server: %#', async (mode, host, root, code) => {
    await expect(firstRow({ PGSSLMODE: mode, PGHOST: host, PGSSLROOTCERT: root }, SSL)).rejects.toMatchObject({ code });
    const url = `postgres://${host}?sslmode=${mode}&sslrootcert=${root}`;
    await expect(firstRow({ DATABASE_URL: url }, SSL)).rejects.toMatchObject({ code });
  });
});

test('a URL wins over the variables', async () => {
  const DATABASE_URL = `postgres://envclass:${PGPASSWORD}@127.0.0.1:${PGPORT}/template1?application_name=a+b`;
  const select = `SELECT current_database() AS db, current_setting('application_name') AS app`;
  expect(await firstRow({ DATABASE_URL, PGUSER: 'other', PGPASSWORD: 'wrong' }, select)).toEqual({
    db: 'template1',
    app: 'a+b',
  });
});

test('the password in process.env is not used', async () => {
  await expect(firstRow({ PGPASSWORD: undefined }, 'SELECT')).rejects.toThrow(
    'The PostgreSQL server asks for a password.',
  );
});

test('a schema is taken by its exact name', async () => {
  const PGSCHEMA = `My shop's \\ -c é`;
  await admin.query(`CREATE SCHEMA "${PGSCHEMA}"`);
  expect(await firstRow({ PGSCHEMA }, 'SELECT current_schemas(false)::text[] AS path')).toEqual({ path: [PGSCHEMA] });
});

test('a slow statement is cancelled', async () => {
  await expect(firstRow({ PGSTATEMENTTIMEOUT: '50ms' }, 'SELECT pg_sleep(100)')).rejects.toMatchObject({
    code: '57014',
  });
});

test('the pool holds no more than its size', async () => {
  const pool = serverPool({ PGPOOLSIZE: '2' });
  const results = await Promise.all(Array.from({ length: 8 }, () => pool.query('SELECT pg_backend_pid() AS pid')));
  await pool.end();
  expect(new Set(results.map(({ rows }) => rows[0].pid)).size).toBe(2);
});

test('the pool survives the server ending a connection, idle or in a transaction', async () => {
  const pool = serverPool({ PGPOOLSIZE: '1' });
  const PID = 'SELECT pg_backend_pid() AS pid';
  const terminate = ({ rows }) => admin.query('SELECT pg_terminate_backend($1, 60000)', [rows[0].pid]);
  await terminate(await pool.query(PID));
  await until(() => pool.totalCount === 0);
  await expect(runDb(pool, async (client) => terminate(await client.query(PID)))).rejects.toThrow(/connection/i);
  expect((await pool.query('SELECT 1 AS one')).rows).toEqual([{ one: 1 }]);
  await pool.end();
});
