import type { Queryable } from '../database';
import { checkCount, checkDate, checkOptions, checkText } from './arguments';
import { checkFormat, selectJson } from './tables';
import type { HistoryOptions, Revision } from './types';

interface Row {
  readonly id: number;
  readonly current: true | null;
  readonly time: number;
  readonly author: string | null;
  readonly note: string | null;
  readonly rollback_of: number | null;
  readonly changes: [variable: string, before: string | null, after: string | null][] | null;
}

export async function readHistory(db: Queryable, scope: string, options: HistoryOptions): Promise<Revision[]> {
  checkOptions(options, {
    variable: checkText,
    author: checkText,
    since: checkDate,
    until: checkDate,
    order(name, value) {
      if (value !== 'asc' && value !== 'desc') throw new TypeError(`${name} must be 'asc' or 'desc'.`);
    },
    limit: checkCount,
    offset: checkCount,
  });
  const { variable, author, since, until, order, limit, offset } = options;
  const byId = `ORDER BY id ${order === 'asc' ? 'ASC' : 'DESC'}`;
  const ofVariable = 'AND id IN (SELECT revision FROM envclass_changes WHERE scope = $1 AND variable = $7)';
  await checkFormat(db);
  const rows = await selectJson<Row>(
    db,
    `SELECT json_build_object(
       'id', id, 'current', current, 'time', round(extract(epoch FROM created_at) * 1000),
       'author', author, 'note', note, 'rollback_of', rollback_of,
       'changes', (SELECT json_agg(json_build_array(variable, before, after) ORDER BY variable COLLATE "C")
                   FROM envclass_changes WHERE scope = $1 AND revision = page.id)
     )::text AS json
     FROM (
       SELECT * FROM envclass_revisions WHERE scope = $1 AND ($2::text IS NULL OR author = $2)
       AND ($3::numeric IS NULL OR round(extract(epoch FROM created_at) * 1000) >= $3)
       AND ($4::numeric IS NULL OR round(extract(epoch FROM created_at) * 1000) <= $4)
       ${variable === undefined ? '' : ofVariable} ${byId} LIMIT $5 OFFSET $6
     ) page ${byId}`,
    [
      ...[scope, author, since?.getTime(), until?.getTime(), limit, offset].map((value) => value ?? null),
      ...(variable === undefined ? [] : [variable]),
    ],
  );
  return rows.map((row) => ({
    id: row.id,
    current: row.current === true,
    createdAt: new Date(row.time),
    author: row.author ?? undefined,
    note: row.note ?? undefined,
    rollbackOf: row.rollback_of ?? undefined,
    changes: (row.changes ?? []).map(([name, before, after]) => ({
      variable: name,
      before: before ?? undefined,
      after: after ?? undefined,
    })),
  }));
}
