import { asAdvice, type Finding } from '../../core/index';
import { sqlState, type Queryable } from '../database';

/** Bounds the search in a database that has a schema for each customer. */
const MAX_SCHEMAS = 20;

/** The stores that this role may read, other than the one on its search path. The usual schema comes first. */
const OTHER_STORES = `SELECT quote_ident(nspname) AS other, quote_ident(current_schema()) AS own
  FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
  WHERE relname = 'envclass_revisions' AND NOT pg_table_is_visible(c.oid)
    AND has_schema_privilege(n.oid, 'USAGE') AND has_table_privilege(c.oid, 'SELECT')
    AND NOT EXISTS (SELECT FROM envclass_revisions WHERE scope = $1)
  ORDER BY nspname <> 'public', nspname LIMIT ${MAX_SCHEMAS}`;

/**
 * Advice for a scope that is empty here, and has revisions in another schema. A change of the search path, as by
 * PGOPTIONS, would otherwise put a fleet back on its defaults in silence.
 */
export async function otherStoreAdvice(db: Queryable, scope: string): Promise<Finding | undefined> {
  try {
    for (const { other, own } of (await db.query<Record<'other' | 'own', string>>(OTHER_STORES, [scope])).rows) {
      const { rows } = await db.query(`SELECT 1 FROM ${other}.envclass_revisions WHERE scope = $1 LIMIT 1`, [scope]);
      if (rows.length > 0) return adviceAbout(scope, own, other);
    }
  } catch (error) {
    // The store works without this advice, so a server that refuses the question must not keep it from opening.
    if (!/^(?:42|0A)/.test(String(sqlState(error)))) throw error;
  }
  return undefined;
}

function adviceAbout(scope: string, own: string, other: string): Finding {
  const origin = `settings store "${scope}"`;
  const say: Finding['say'] = (show) =>
    `The ${show.text(origin)} is empty in the schema ${show.text(own)}, but has values in the schema ${show.text(other)}. ` +
    'To use those, put that schema first in the search path: see PGSCHEMA, PGOPTIONS and the role';
  return asAdvice({ kind: 'source', origin, say }, { ignore: `${other}.envclass_values` });
}
