// Needs a real server: run it with compat/postgres/run.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { rootCertificates } from 'node:tls';
import { inspect } from 'node:util';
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

describe('a login', () => {
  const WHO = 'SELECT current_user AS role, ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()';
  const [PGSSLCERT, PGSSLKEY] = [join(socket, 'client.crt'), join(socket, 'client.key')];
  beforeAll(() =>
    admin.query(
      `CREATE ROLE certified LOGIN; CREATE ROLE trusted LOGIN; CREATE ROLE plain LOGIN PASSWORD '${PGPASSWORD}'`,
    ),
  );

  test('by a client certificate, whose key may have a passphrase', async () => {
    const role = { PGUSER: 'certified', PGPASSWORD: undefined };
    await expect(firstRow({ ...role, PGSSLMODE: 'require' }, WHO)).rejects.toThrow(
      'requires a valid client certificate',
    );
    expect(await firstRow({ ...role, PGSSLCERT, PGSSLKEY }, WHO)).toEqual({ role: 'certified', ssl: true });

    const locked = join(folder({}), 'locked.key');
    execFileSync('openssl', ['pkey', '-in', PGSSLKEY, '-aes128', '-passout', 'pass:hunter2', '-out', locked]);
    const DATABASE_URL = `postgres://?sslcert=${PGSSLCERT}&sslkey=${locked}&sslpassword=hunter2&sslrootcert=${cert}`;
    expect(await firstRow({ ...role, DATABASE_URL }, WHO)).toEqual({ role: 'certified', ssl: true });
    const pool = serverPool({ DATABASE_URL });
    expect(inspect(pool, { depth: 9 })).not.toMatch(/hunter2|PRIVATE KEY/);
    await pool.end();
  });

  describe.each([
    { PGCHANNELBINDING: 'require' },
    { DATABASE_URL: 'postgres://?sslmode=require&channel_binding=require' },
  ])('with %j', (env) => {
    test('is bound to its TLS connection', async () => {
      expect(await firstRow(env, WHO)).toEqual({ role: 'envclass', ssl: true });
    });

    test.each([
      ['plain', 'a login by password'],
      ['trusted', 'no password'],
    ])('is refused for the role %s', async (PGUSER, asked) => {
      await expect(firstRow({ ...env, PGUSER }, WHO)).rejects.toThrow(
        `The PostgreSQL server asks for ${asked} and offers no channel binding, which channel_binding or PGCHANNELBINDING requires.`,
      );
    });
  });

  test('by SCRAM satisfies PGREQUIREAUTH', async () => {
    expect(await firstRow({ PGREQUIREAUTH: 'scram-sha-256' }, WHO)).toEqual({ role: 'envclass', ssl: false });
  });

  test('to a server whose certificate is revoked is refused', async () => {
    const cwd = folder({ index: '', 'ca.cnf': '[ca]\ndefault_ca=own\n[own]\ndatabase=index\ndefault_md=sha256' });
    const ca = ['ca', '-config', 'ca.cnf', '-cert', cert, '-keyfile', join(socket, 'server.key'), '-crldays', '1'];
    const list = () => execFileSync('openssl', [...ca, '-gencrl', '-out', 'crl.pem'], { cwd, stdio: 'pipe' });
    const env = { PGSSLROOTCERT: cert, PGSSLCRL: join(cwd, 'crl.pem') };
    list();
    expect(await firstRow(env, WHO)).toEqual({ role: 'envclass', ssl: true });
    execFileSync('openssl', [...ca, '-revoke', cert], { cwd, stdio: 'pipe' });
    list();
    await expect(firstRow(env, WHO)).rejects.toMatchObject({ code: 'CERT_REVOKED' });
  });
});

test('the statement timeout is that of the URL, the variable, the role or the default, in this order', async () => {
  await admin.query(`CREATE ROLE hasty LOGIN PASSWORD '${PGPASSWORD}'; ALTER ROLE hasty SET statement_timeout = '5s'`);
  const DATABASE_URL = 'postgres://?options=-c%20statement_timeout%3D2000';
  const all = [
    { DATABASE_URL },
    { DATABASE_URL, PGUSER: 'hasty', PGSTATEMENTTIMEOUT: '9' },
    { PGUSER: 'hasty', PGSTATEMENTTIMEOUT: '9' },
    { PGUSER: 'hasty' },
    {},
    { PGSTATEMENTTIMEOUT: '0' },
  ];
  const rows = await Promise.all(all.map((env) => firstRow(env, 'SHOW statement_timeout')));
  expect(rows.map((row) => row.statement_timeout)).toEqual(['2s', '2s', '9s', '5s', '2min', '0']);
});

describe('a reset of the session', () => {
  const RESETS = [
    'RESET ALL',
    'DISCARD ALL',
    '/* clean up */ reset statement_timeout',
    'SET statement_timeout TO DEFAULT',
    'BEGIN; RESET ALL; COMMIT',
    'SET statement_timeout = 0; SELECT 1; RESET statement_timeout',
    'DO $$ BEGIN RESET ALL; END $$',
  ];

  /** Sends the statements on one connection, and then shows a setting. */
  async function showAfter(env: Record<string, string>, statements: string[], name = 'statement_timeout') {
    const pool = serverPool({ ...env, PGPOOLSIZE: '1' });
    try {
      for (const text of statements) await pool.query(text);
      return (await pool.query(`SHOW ${name}`)).rows[0][name];
    } finally {
      await pool.end();
    }
  }

  test.each(RESETS)('by %j keeps the chosen timeout and the default one', async (reset) => {
    const after = (env: Record<string, string>) => showAfter(env, ['SET statement_timeout = 0', reset]);
    expect([await after({ PGSTATEMENTTIMEOUT: '5' }), await after({})]).toEqual(['5s', '2min']);
  });

  test('keeps a chosen timeout even within one query, and on every connection', async () => {
    const pool = serverPool({ PGSTATEMENTTIMEOUT: '1s' });
    const slow = ['RESET ALL; SELECT pg_sleep(100)', 'DO $$ BEGIN RESET ALL; END $$; SELECT pg_sleep(100)'];
    const results = await Promise.allSettled(slow.map((text) => pool.query(text)));
    await pool.end();
    expect(results).toMatchObject(slow.map(() => ({ reason: { code: '57014' } })));
  });

  test("keeps a URL's schema that did not go with the login", async () => {
    const env = { DATABASE_URL: "postgres://?pgbouncer=true&schema=Ann's%20shop" };
    expect(await showAfter(env, ['DISCARD ALL'], 'search_path')).toBe(`"Ann's shop"`);
  });

  test('leaves what the program has set itself', async () => {
    expect(await showAfter({}, ['SET statement_timeout = 7000', 'RESET work_mem'])).toBe('7s');
    expect(await showAfter({}, ['RESET ALL; SET statement_timeout = 7000'])).toBe('7s');
  });

  test.each([
    [['SET statement_timeout = 0', 'RESET work_mem']],
    [['RESET ALL; SET statement_timeout = 0']],
    [["RESET ALL; SELECT set_config('statement_timeout', '0', false)"]],
    [['BEGIN; RESET ALL; SET LOCAL statement_timeout = 0']],
    [['SET statement_timeout = 0', "SELECT 'Steps:\nReset all devices'"]],
  ])('leaves a timeout that the program has turned off: %j', async (statements) => {
    expect(await showAfter({}, statements)).toBe('0');
  });

  test('leaves what the program sets in a query that is queued behind it', async () => {
    const pool = serverPool({ DATABASE_URL: 'postgres://?schema=public' });
    const client = await pool.connect();
    await Promise.all([client.query('RESET ALL'), client.query("SET SCHEMA 'tenant'")]);
    const select = "SELECT current_setting('search_path') AS path, current_setting('statement_timeout') AS timeout";
    const { rows } = await client.query(select).finally(() => client.release());
    await pool.end();
    expect(rows).toEqual([{ path: 'tenant', timeout: '2min' }]);
  });

  test('in a transaction is made good when that ends', async () => {
    expect(await showAfter({}, ['BEGIN', 'RESET ALL', 'COMMIT'])).toBe('2min');
  });

  test("takes no snapshot of the program's transaction", async () => {
    const statements = ['BEGIN', 'RESET ALL', 'SET TRANSACTION ISOLATION LEVEL SERIALIZABLE'];
    expect(await showAfter({}, statements, 'transaction_isolation')).toBe('serializable');
  });

  test('needs no second connection of a role that may have one', async () => {
    await admin.query(`CREATE ROLE lone LOGIN CONNECTION LIMIT 1 PASSWORD '${PGPASSWORD}'`);
    expect(await showAfter({ PGUSER: 'lone', PGSTATEMENTTIMEOUT: '5' }, ['RESET ALL'])).toBe('5s');
  });
});

test('PGTARGETSESSIONATTRS is held to', async () => {
  expect(await firstRow({ PGTARGETSESSIONATTRS: 'read-write' }, 'SELECT 1 AS one')).toEqual({ one: 1 });
  const env = { PGTARGETSESSIONATTRS: 'read-write', PGOPTIONS: '-c default_transaction_read_only=on' };
  await expect(firstRow(env, 'SELECT')).rejects.toThrow('The PostgreSQL server is primary and read-only');
});

test("Cloud SQL's and Prisma's forms of a URL connect", async () => {
  const DATABASE_URL = `postgresql://envclass:${PGPASSWORD}@/postgres?host=${socket}&schema=public&connection_limit=5`;
  const select = `SELECT inet_client_addr() AS address, current_setting('search_path') AS path`;
  expect(await firstRow({ DATABASE_URL, PGPASSWORD: undefined }, select)).toEqual({ address: null, path: 'public' });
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
