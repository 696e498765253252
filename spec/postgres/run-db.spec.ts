import { loadConfig } from 'envclass';
import { createPool, PostgresSettings, runDb } from 'envclass/postgres';
import pg from 'pg';
import { emptyDatabase } from './database';
import { message } from './wire';
import { wireServer, type WireServer } from './wire-server';

const ROLLED_BACK = 'The transaction was rolled back, because a statement in it failed and the error was caught.';

describe('on a database', () => {
  const db = emptyDatabase();
  const saved = async () => (await db.query<{ n: number }>('SELECT n FROM numbers ORDER BY n')).rows.map(({ n }) => n);
  beforeEach(() => db.query('CREATE TABLE numbers (n integer PRIMARY KEY)'));

  test('commits, and gives the result', async () => {
    const result = await runDb(
      db,
      async (tx) => (await tx.query('INSERT INTO numbers VALUES ($1) RETURNING n', [1])).rows,
    );
    expect([result, await saved()]).toEqual([[{ n: 1 }], [1]]);
  });

  test('rolls back, and rethrows the same error', async () => {
    const error = new Error('no');
    const run = runDb(db, async (tx) => {
      await tx.query('INSERT INTO numbers VALUES (1)');
      throw error;
    });
    await expect(run).rejects.toBe(error);
    expect(await saved()).toEqual([]);
  });

  test('rejects when a failed statement was caught', async () => {
    const run = runDb(db, async (tx) => {
      await tx.query('INSERT INTO numbers VALUES (1)');
      await tx.query('INSERT INTO numbers VALUES (1)').catch(() => undefined);
    });
    await expect(run).rejects.toThrow(ROLLED_BACK);
    expect(await saved()).toEqual([]);
  });

  test('commits after a rollback to a savepoint', async () => {
    await runDb(db, async (tx) => {
      await tx.query('INSERT INTO numbers VALUES (1)');
      await tx.query('SAVEPOINT second');
      await tx.query('INSERT INTO numbers VALUES (1)').catch(() => tx.query('ROLLBACK TO second'));
    });
    expect(await saved()).toEqual([1]);
  });

  test('rejects when the commit fails', async () => {
    await db.query('CREATE TABLE late (n integer UNIQUE DEFERRABLE INITIALLY DEFERRED)');
    await expect(runDb(db, (tx) => tx.query('INSERT INTO late VALUES (1), (1)'))).rejects.toMatchObject({
      code: '23505',
    });
    expect(await runDb(db, () => 'usable')).toBe('usable');
  });

  test('keeps transactions at the same time apart', async () => {
    const runs = Array.from({ length: 24 }, (_, n) =>
      runDb(db, async (tx) => {
        await tx.query('INSERT INTO numbers VALUES ($1)', [n]);
        if (n % 8 > 0) throw new Error('no');
      }),
    );
    await Promise.allSettled(runs);
    expect(await saved()).toEqual([0, 8, 16]);
  });
});

describe("a pool's connection", () => {
  let server: WireServer;
  let pool: pg.Pool;
  const counts = () => [pool.totalCount, pool.idleCount];

  beforeEach(async () => {
    server = await wireServer();
    pool = createPool(loadConfig(PostgresSettings, { env: server.env }));
  });
  afterEach(async () => {
    await pool.end();
    await server.close();
  });

  test('goes back to the pool after a commit and after a rollback', async () => {
    await runDb(pool, (client) => client.query('ONE'));
    await expect(runDb(pool, () => Promise.reject(new Error('no')))).rejects.toThrow('no');
    expect([server.queries, counts()]).toEqual([
      ['BEGIN', 'ONE', 'COMMIT', 'BEGIN', 'ROLLBACK'],
      [1, 1],
    ]);
  });

  test('goes back after a COMMIT that was answered with ROLLBACK', async () => {
    server.answer = (query) => query.replace('COMMIT', 'ROLLBACK');
    await expect(runDb(pool, () => 1)).rejects.toThrow(ROLLED_BACK);
    expect(counts()).toEqual([1, 1]);
  });

  test('is closed when the rollback fails, and the first error is thrown', async () => {
    server.answer = (query) => (query === 'BEGIN' ? query : new Error(`${query} failed`));
    await expect(runDb(pool, (client) => client.query('ONE'))).rejects.toThrow('ONE failed');
    expect(counts()).toEqual([0, 0]);
  });

  test('may be lost half way, in a pool with no error listener', async () => {
    const { host, port } = pool.options;
    const plain = new pg.Pool({ host, port, user: 'ann', ssl: false });
    const run = runDb(plain, (client) => {
      server.drop();
      return new Promise((resolve) => client.once('end', resolve));
    });
    await expect(run).rejects.toThrow(/connection error and is not queryable$/);
    expect(plain.totalCount).toBe(0);
    await plain.end();
  });

  const IN_DOUBT = '. The transaction may have been committed: check before you run it again.';

  test('that is lost during COMMIT leaves the transaction in doubt', async () => {
    server.answer = (query) => (query === 'COMMIT' ? (server.drop(), null) : query);
    await expect(runDb(pool, () => 1)).rejects.toMatchObject({
      message: `Connection terminated unexpectedly${IN_DOUBT}`,
      stack: expect.stringContaining(IN_DOUBT),
    });
  });

  test.each([
    ['FATAL', '57P01', IN_DOUBT],
    ['ERROR', '08P01', IN_DOUBT],
    ['FATAL', '25P03', ''],
    ['FEHLER', '40001', ''],
  ])('whose COMMIT is answered with %s %s keeps that error, and adds %j', async (severity, code, added) => {
    server.answer = (query) => {
      if (query !== 'COMMIT') return query;
      for (const socket of server.sockets) socket.end(message('E', `S${severity}\0C${code}\0Mno\0\0`));
      return null;
    };
    const error = await runDb(pool, () => 1).catch((thrown: unknown) => thrown);
    expect(error).toBeInstanceOf(pg.DatabaseError);
    expect(error).toMatchObject({ code, message: `no${added}` });
  });

  test('is not a database', async () => {
    await expect(runDb(pool, (client) => runDb(client as never, () => 1))).rejects.toThrow(
      'The database must be a pg.Pool or a PGlite, not a single connection or a transaction.',
    );
  });
});
