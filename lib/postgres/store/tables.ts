import { messageOf } from '../../messages/values';
import { sqlState, type Queryable } from '../database';
import type { Session } from './timed-database';

const FORMAT = 1;
/** "envclass" in ASCII, as the key of an advisory lock. */
const CREATION_LOCK = '7308909414661059443';
const NO_SCHEMA = '3F000';

const CREATE = [
  `CREATE TABLE envclass_format (
    version integer NOT NULL
  )`,
  'CREATE UNIQUE INDEX envclass_format_one_row ON envclass_format ((true))',
  `CREATE TABLE envclass_revisions (
    scope text NOT NULL,
    id bigint NOT NULL CHECK (id > 0),
    current boolean CHECK (current),
    created_at timestamptz NOT NULL DEFAULT date_trunc('milliseconds', clock_timestamp()),
    author text,
    note text,
    rollback_of bigint,
    PRIMARY KEY (scope, id),
    UNIQUE (scope, current)
  )`,
  `CREATE TABLE envclass_values (
    scope text NOT NULL,
    revision bigint NOT NULL,
    variable text NOT NULL,
    value text NOT NULL,
    items jsonb NOT NULL DEFAULT '[]',
    PRIMARY KEY (scope, revision, variable),
    FOREIGN KEY (scope, revision) REFERENCES envclass_revisions ON DELETE CASCADE
  )`,
  `CREATE TABLE envclass_changes (
    scope text NOT NULL,
    revision bigint NOT NULL,
    variable text NOT NULL,
    before text,
    after text,
    PRIMARY KEY (scope, revision, variable),
    FOREIGN KEY (scope, revision) REFERENCES envclass_revisions ON DELETE CASCADE
  )`,
  'CREATE INDEX envclass_changes_by_variable ON envclass_changes (scope, variable, revision)',
  // Without a primary key, a database that publishes all its tables could never raise the version.
  'ALTER TABLE envclass_format REPLICA IDENTITY FULL',
  `INSERT INTO envclass_format VALUES (${FORMAT})`,
];

/** Creates the tables unless they exist, in which case it needs only SELECT. It tells whether they were missing. */
export async function ensureTables(db: Session): Promise<boolean> {
  const missing = !(await tablesExist(db));
  if (missing) await createTables(db);
  await checkFormat(db);
  return missing;
}

/** Asked before each use, since a newer version may convert the tables while this one runs. */
export async function checkFormat(db: Queryable): Promise<void> {
  const { rows } = await db.query<{ version: string }>('SELECT version::text FROM envclass_format');
  requireFormat(Number(rows[0]?.version));
}

export function requireFormat(version: number): void {
  if (version === FORMAT) return;
  throw new Error(
    version > FORMAT
      ? `The settings store has format ${version}, and this version of envclass knows only format ${FORMAT}. Upgrade envclass.`
      : 'The settings store has no known version in its table envclass_format. Restore that row from a backup.',
  );
}

/** Runs a query that gives JSON text, which no type parser of the user's can change. */
export async function selectJson<Row>(db: Queryable, select: string, values: unknown[]): Promise<Row[]> {
  const { rows } = await db.query<{ json: string }>(select, values);
  return rows.map(({ json }) => JSON.parse(json) as Row);
}

/** A `text` column takes no NUL, and UTF-8 has no way to write half a surrogate pair. */
export function isStorable(text: string): boolean {
  return !/[\0\p{Surrogate}]/u.test(text);
}

async function createTables(db: Session): Promise<void> {
  try {
    await db.transaction(async (transaction) => {
      // At a stricter level, the second look would not see what the lock's last holder made.
      await transaction.query('SET TRANSACTION ISOLATION LEVEL READ COMMITTED');
      await transaction.query(`SELECT pg_advisory_xact_lock(${CREATION_LOCK})`);
      if (await tablesExist(transaction)) return undefined;
      for (const statement of CREATE) await transaction.query(statement);
      return 'created';
    });
  } catch (cause) {
    const advice =
      sqlState(cause) === NO_SCHEMA
        ? 'Create the schema of the search path (PGSCHEMA), and grant this role USAGE on it'
        : 'Open the store once as a role that can create them';
    const problem = `The settings store has no tables on the search path, and creating them failed: ${messageOf(cause)}`;
    throw new Error(db.inDoubt ? problem : `${problem}. ${advice}.`, { cause });
  }
}

async function tablesExist(db: Queryable): Promise<boolean> {
  const { rows } = await db.query(
    `SELECT 1 FROM pg_catalog.pg_tables WHERE tablename = 'envclass_format' AND schemaname = ANY (current_schemas(false))`,
  );
  return rows.length > 0;
}
