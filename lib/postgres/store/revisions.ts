import { messageOf } from '../../messages/values';
import { sqlState, type Queryable } from '../database';
import { CHANNEL } from './notifications';
import { checkFormat, requireFormat, selectJson } from './tables';
import type { Session } from './timed-database';
import type { Revision, WriteOptions } from './types';

/** A list's or map's item that a variable is in: the part in the variable's name, and the key as it was given. */
export type ItemKey = readonly [part: string, key: string];

export interface StoredValue {
  readonly text: string;
  /** Outermost first. Without them, items are found by the variable's name, as in the environment. */
  readonly items: readonly ItemKey[];
}

/** By variable. */
export type Values = ReadonlyMap<string, StoredValue>;

/** A scope at one moment. */
export interface Head {
  /** The current revision, or 0. */
  readonly id: number;
  /** The highest id in use, or 0. It differs from `id` only after an edit by hand. */
  readonly last: number;
  readonly values: Values;
}

export interface Draft extends WriteOptions {
  readonly values: Values;
  readonly rollbackOf: number | undefined;
}

type ValueRows = [variable: string, text: string, items: ItemKey[]][] | null;

const VALUES_OF_R = `(SELECT json_agg(json_build_array(variable, value, items) ORDER BY variable)
  FROM envclass_values v WHERE v.scope = r.scope AND v.revision = r.id)`;
/** A unique violation between two first revisions, and a serialisation failure at a stricter isolation level. */
const LOST_RACE: unknown[] = ['23505', '40001'];
/** No such table, and no such column, which a newer format may explain. */
const NOT_THERE: unknown[] = ['42P01', '42703'];

/** One statement, so that it is one snapshot and one round trip. Each part is a look-up in an index. */
export async function readHead(db: Queryable, scope: string): Promise<Head> {
  const [[version, id, last, rows]] = (await selectJson(
    db,
    `SELECT json_build_array(
       (SELECT version FROM envclass_format), coalesce(r.id, 0), coalesce(newest.id, 0), ${VALUES_OF_R}
     )::text AS json
     FROM (SELECT max(id) AS id FROM envclass_revisions WHERE scope = $1) newest
     LEFT JOIN envclass_revisions r ON r.scope = $1 AND r.current`,
    [scope],
  ).catch(async (error: unknown) => {
    if (NOT_THERE.includes(sqlState(error))) await checkFormat(db);
    throw error;
  })) as [[number, number, number, ValueRows]];
  requireFormat(version);
  return { id, last, values: toValues(rows) };
}

export async function readCurrentId(db: Queryable, scope: string): Promise<number> {
  const select = 'SELECT id::text AS json FROM envclass_revisions WHERE scope = $1 AND current';
  return (await selectJson<number>(db, select, [scope]))[0] ?? 0;
}

/** Going on with no values would put a whole fleet back on its defaults. */
export function requireCurrent({ id, last }: Head): void {
  if (id === 0 && last > 0) throw new Error('The scope has revisions, but none is current. Roll back to one of them.');
}

export async function readValues(db: Queryable, scope: string, id: number): Promise<Values | undefined> {
  const [found] = await selectJson<[ValueRows]>(
    db,
    `SELECT json_build_array(${VALUES_OF_R})::text AS json FROM envclass_revisions r WHERE scope = $1 AND id = $2`,
    [scope, id],
  );
  return found && toValues(found[0]);
}

/** Makes the draft the revision after `head`. Gives `undefined`, and saves nothing, when another writer came first. */
export async function append(db: Session, scope: string, head: Head, draft: Draft): Promise<Revision | undefined> {
  const { author, note, rollbackOf } = draft;
  const id = head.last + 1;
  const values = [...draft.values].map(([variable, { text, items }]) => ({ variable, value: text, items }));
  const changes = [...new Set([...head.values.keys(), ...draft.values.keys()])]
    .sort()
    .map((variable) => ({ variable, before: head.values.get(variable)?.text, after: draft.values.get(variable)?.text }))
    .filter(({ before, after }) => before !== after);

  async function write(transaction: Queryable): Promise<Revision | undefined> {
    const retired = await transaction.query(
      'UPDATE envclass_revisions SET current = NULL WHERE scope = $1 AND id = $2 AND current RETURNING 1',
      [scope, head.id],
    );
    if (head.id > 0 && retired.rows.length === 0) return undefined;
    await checkFormat(transaction);
    const [time] = await selectJson<number>(
      transaction,
      `INSERT INTO envclass_revisions (scope, id, current, author, note, rollback_of) VALUES ($1, $2, true, $3, $4, $5)
       RETURNING round(extract(epoch FROM created_at) * 1000)::text AS json`,
      [scope, id, author ?? null, note ?? null, rollbackOf ?? null],
    );
    await transaction.query(
      `INSERT INTO envclass_values (scope, revision, variable, value, items)
       SELECT $1, $2, * FROM jsonb_to_recordset($3::text::jsonb) AS given (variable text, value text, items jsonb)`,
      [scope, id, JSON.stringify(values)],
    );
    await transaction.query(
      `INSERT INTO envclass_changes (scope, revision, variable, before, after)
       SELECT $1, $2, * FROM jsonb_to_recordset($3::text::jsonb) AS given (variable text, before text, after text)`,
      [scope, id, JSON.stringify(changes)],
    );
    await transaction.query('SELECT pg_notify($1, $2)', [CHANNEL, scope]);
    return { id, current: true, createdAt: new Date(time as number), author, note, rollbackOf, changes };
  }

  try {
    return await db.transaction(write);
  } catch (error) {
    if (LOST_RACE.includes(sqlState(error))) return undefined;
    if (!db.inDoubt) throw error;
    throw new Error(`The commit got no answer (${messageOf(error)})`, { cause: error });
  }
}

export async function prune(db: Session, scope: string, keep: number): Promise<number> {
  await checkFormat(db);
  const { rows } = await db.change<{ count: string }>(
    `WITH removed AS (
       DELETE FROM envclass_revisions WHERE scope = $1 AND current IS NULL
       AND id <= (SELECT id FROM envclass_revisions WHERE scope = $1 ORDER BY id DESC OFFSET $2 LIMIT 1) RETURNING 1
     ) SELECT count(*)::text FROM removed`,
    [scope, keep],
  );
  return Number(rows[0]?.count);
}

function toValues(rows: ValueRows): Values {
  return new Map(rows?.map(([variable, text, items]) => [variable, { text, items }]));
}
