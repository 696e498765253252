import { Max } from 'class-validator';
import { Config, Default, envFile, EnvVar, loadConfigAsync, Nested, read, Secret } from 'envclass';
import { configFile } from 'envclass/files';
import { createPool, openSettingsStore, PostgresSettings } from 'envclass/postgres';
import { userInfo } from 'node:os';
import { PGlite } from '../postgres/pglite';
import { envclass, lines } from './in-process';

// PGlite stands in for the server. compat/postgres/store-command.js runs the command against a real one.
jest.mock('../../lib/postgres/create-pool');

const end = jest.fn();
const db = Object.assign(new PGlite(), { end });
beforeEach(() => {
  end.mockClear();
  jest
    .mocked(createPool)
    .mockReset()
    .mockReturnValue(db as never);
});
afterAll(() => db.close());

class AppConfig {
  @EnvVar({ type: read.int() }) @Default(10) @Max(100) batchSize!: number;
  @EnvVar({ optional: true }) banner?: string;
  @EnvVar() @Secret() token!: string;
}

/** Each test has a scope of its own. The times are the database's, so they are left out. */
async function store(action: string, ...rest: string[]) {
  const scope = expect.getState().currentTestName as string;
  const result = await envclass(['store', action, 'config.ts', '--scope', scope, ...rest], { exported: { AppConfig } });
  return { ...result, stdout: result.stdout.replace(/\d{4}-\d\d-\d\dT[\d:.]+Z/g, 'TIME') };
}

async function ids(...flags: string[]) {
  return JSON.parse((await store('history', '--json', ...flags)).stdout).map(({ id }) => id);
}

describe('store', () => {
  test('set saves one revision, which a load then reads', async () => {
    expect(await store('set', 'BATCH_SIZE=50', 'BANNER=a=b c', '--note', 'Busy\nweek')).toEqual({
      code: 0,
      stderr: '',
      stdout: lines(
        `Revision 1 (current), TIME, by ${userInfo().username}`,
        '  Note: Busy\\nweek',
        '  BANNER: (not stored) -> "a=b c"',
        '  BATCH_SIZE: (not stored) -> 50',
      ),
    });
    const opened = await openSettingsStore(db, AppConfig, { scope: expect.getState().currentTestName });
    const config = await loadConfigAsync(AppConfig, { env: { TOKEN: 'swordfish' }, sources: [opened.source()] });
    expect({ ...config }).toEqual({ batchSize: 50, banner: 'a=b c', token: 'swordfish' });
    expect(end).toHaveBeenCalledTimes(1);
  });

  test('unset and rollback add revisions, which history shows newest first', async () => {
    await store('set', 'BATCH_SIZE=50', '--author', 'ops');
    await store('unset', 'BATCH_SIZE', '--author', 'ops');
    await store('rollback', '1', '--author', 'night', '--if-revision', '2');
    await store('set', 'BATCH_SIZE=50', '--author', 'ops');
    expect((await store('history')).stdout).toBe(
      lines(
        'Revision 4 (current), TIME, by ops',
        '  No value changed',
        '',
        'Revision 3, TIME, by night',
        '  Rollback to revision 1',
        '  BATCH_SIZE: (not stored) -> 50',
        '',
        'Revision 2, TIME, by ops',
        '  BATCH_SIZE: 50 -> (not stored)',
        '',
        'Revision 1, TIME, by ops',
        '  BATCH_SIZE: (not stored) -> 50',
      ),
    );
  });

  test('history masks a token in a URL', async () => {
    await store('set', 'BANNER=https://maps.test/?api_key=hunter22');
    expect((await store('history')).stdout).toContain(
      '  BANNER: (not stored) -> https://maps.test/?api_key=********\n',
    );
  });

  test('history takes filters', async () => {
    await store('set', 'BATCH_SIZE=1', '--author', 'ops');
    await store('set', 'BANNER=a', '--author', 'night');
    await store('set', 'BATCH_SIZE=3', '--author', 'ops');
    await db.query(
      `UPDATE envclass_revisions SET created_at = '2026-01-30T12:00Z'::timestamptz + id * interval '24 hours'`,
    );
    expect(await ids('--variable', 'BANNER')).toEqual([2]);
    expect(await ids('--author', 'ops', '--order', 'asc')).toEqual([1, 3]);
    expect(await ids('--limit', '1', '--offset', '1')).toEqual([2]);
    expect(await ids('--since', '2026-02-01', '--until', '2026-02-01')).toEqual([2]);
    expect(await ids('--until', '2026-02-01T11:59Z')).toEqual([1]);
  });

  test('--json has every key', async () => {
    expect(JSON.parse((await store('set', 'BATCH_SIZE=50', '--author', 'ops', '--json')).stdout)).toEqual({
      id: 1,
      current: true,
      createdAt: 'TIME',
      author: 'ops',
      note: null,
      rollbackOf: null,
      changes: [{ variable: 'BATCH_SIZE', before: null, after: '50' }],
    });
  });

  test.each([
    [['set', 'BANNER=fine', 'BATCH_SIZE=500'], 'must not be greater than 100'],
    [['set', 'TOKEN=hunter22'], 'secret'],
    [['set', 'BATCH_SIZ=5'], 'BATCH_SIZ'],
    [['set', 'BATCH_SIZE=5', '--if-revision', '7'], 'There is a conflict'],
    [['rollback', '7'], 'has no revision 7'],
  ])('%j is refused, and saves nothing', async ([action = '', ...rest], reason) => {
    const result = await store(action, ...rest);
    expect(result).toEqual({ code: 1, stdout: '', stderr: expect.stringContaining(reason) });
    expect(result.stderr).not.toContain('hunter22');
    expect(await store('history')).toEqual({ code: 0, stdout: '', stderr: 'No revision was found.\n' });
  });

  test('exits with 2 when the database fails, and closes the pool', async () => {
    const query = jest.spyOn(db, 'query').mockRejectedValue(new Error('permission denied'));
    const result = await store('history');
    query.mockRestore();
    expect(result).toEqual({ code: 2, stdout: '', stderr: 'envclass: the settings store failed: permission denied\n' });
    expect(end).toHaveBeenCalledTimes(1);
  });
});

describe('the connection', () => {
  const files = { '.env': 'PGHOST=from-file\nSHOP_DB_PGHOST=own', 'app.json': '{ "port": 3000 }' };
  const history = (type: object, env = {}, flags = '-e .env') =>
    envclass(`store history config.ts ${flags}`, { exported: { type }, env, files });
  const settings = () => jest.mocked(createPool).mock.calls[0]?.[0];

  test("comes from the standard variables in the class's sources, not from its own fields", async () => {
    @Config({ sources: [envFile('.env'), configFile('app.json')] })
    class Plain {
      @EnvVar() port!: number;
    }
    await history(Plain, { PGUSER: 'shell' }, '--json');
    expect(settings()).toMatchObject({ host: 'from-file', port: 5432, user: 'shell' });
  });

  test("comes from the class's own section, whatever is wrong elsewhere", async () => {
    class Database extends PostgresSettings {}
    @Config({ prefix: 'SHOP_' })
    class Shop extends AppConfig {
      @Nested(() => Database, { prefix: 'DB_' }) db!: Database;
    }
    expect((await history(Shop, { SHOP_BATCH_SIZE: 'many' })).code).toBe(0);
    expect(settings()).toMatchObject({ host: 'own' });
  });

  test("is fetched by the class's resolvers, and takes no default in place of a bad value", async () => {
    @Config({ lenient: true, resolvers: [{ scheme: 'acme', resolve: () => Promise.resolve('swordfish') }] })
    class Referring {
      @Nested(() => PostgresSettings) db!: PostgresSettings;
    }
    expect((await history(Referring, { PGPORT: 'x' })).code).toBe(1);
    await history(Referring, { PGPASSWORD: 'acme://db' });
    expect(settings()?.password).toBe('swordfish');
  });

  class Optional {
    @Nested(() => PostgresSettings, { prefix: 'STORE_', optional: true }) db?: PostgresSettings;
  }

  test.each([
    [AppConfig, { PGPORT: 'x' }, '-e .env', 1, 'The connection to PostgreSQL has 1 problem:\n\n  - PGPORT is "x"'],
    [Optional, { STORE_PGHOST: 'a' }, '-e absent.env', 1, 'absent.env does not exist'],
    [Optional, {}, '-e .env', 2, 'no variable of the section db is set'],
  ])('is not guessed for %p with %j and %s', async (type, env, flags, code, reason) => {
    expect(await history(type, env, flags)).toEqual({ code, stdout: '', stderr: expect.stringContaining(reason) });
    expect(createPool).not.toHaveBeenCalled();
  });
});
