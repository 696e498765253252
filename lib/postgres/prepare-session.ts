import type { Client } from 'pg';
import { cancelSlowStatements } from './cancel-slow-statements';
import { keepInSession } from './keep-in-session';
import type { Merged } from './merge-settings';
import { DEFAULT_STATEMENT_TIMEOUT } from './postgres-settings';

/** All as text, which no type parser of the user's changes. */
const FACTS = `SELECT pg_backend_pid()::text AS pid, current_schema()::text AS schema,
  pg_is_in_recovery()::text AS standby, current_setting('transaction_read_only') AS "readOnly",
  current_setting('statement_timeout') AS timeout,
  (SELECT source FROM pg_catalog.pg_settings WHERE name = 'statement_timeout') AS "timeoutSource",
  (SELECT source FROM pg_catalog.pg_settings WHERE name = 'search_path') AS "pathSource"`;

type Facts = Record<'pid' | 'standby' | 'readOnly' | 'timeout' | 'timeoutSource' | 'pathSource', string> & {
  readonly schema: string | null;
};

/** The source of a setting that came with the login, as those of `options` do. */
const LOGIN = 'client';

/**
 * Applies what did not go with the login: a pooler refuses a statement timeout there, and the default one would
 * override the role's. A pooler also hands a session on to other clients, so nothing is set in one.
 */
export async function prepareSession(client: Client, merged: Merged): Promise<void> {
  const { schema, statement_timeout: chosen, target_session_attrs: kind = 'any' } = merged;
  if (chosen === 0 && schema === undefined && kind === 'any') return;
  const facts = await factsOf(client, kind !== 'any' || (schema !== undefined && !merged.schemaAtLogin));
  const direct = facts !== undefined && isDirect(client, facts.pid);
  if (facts) checkKind(kind, facts);

  const settings: Record<string, string> = {};
  if (schema !== undefined && facts && facts.pathSource !== LOGIN) {
    if (direct) settings['search_path'] = client.escapeIdentifier(schema);
    else if (facts.schema !== null && facts.schema !== schema) {
      throw new Error(
        `A pooler does not pass on the schema ${JSON.stringify(schema)}, so ${JSON.stringify(facts.schema)} would be used. ` +
          'Give it to the role: ALTER ROLE … SET search_path.',
      );
    }
  }
  const limit = limitToApply(chosen, facts);
  if (limit > 0 && direct) settings['statement_timeout'] = String(Math.ceil(limit));
  else if (limit > 0) cancelSlowStatements(client, limit);
  if (Object.keys(settings).length > 0) await keepInSession(client, settings);
}

/**
 * Whether a login may carry the statement timeout that the user chose: no pooler is in the way, and `options` has none.
 * It asks on a connection that has logged in without it.
 */
export async function takesTimeoutAtLogin(client: Client): Promise<boolean> {
  const facts = await factsOf(client, false);
  return facts !== undefined && isDirect(client, facts.pid) && facts.timeoutSource !== LOGIN;
}

/** A pooler or a proxy makes up the process id that it gives at login. */
export function isDirect(client: Client, backendPid: string): boolean {
  return String((client as { processID?: unknown }).processID) === backendPid;
}

/** A server that only speaks PostgreSQL's protocol may refuse the question. */
async function factsOf(client: Client, needed: boolean): Promise<Facts | undefined> {
  try {
    return (await client.query<Facts>(FACTS)).rows[0];
  } catch (error) {
    if (needed || !('severity' in (error as Error))) throw error;
    return undefined;
  }
}

function limitToApply(chosen: number | undefined, facts: Facts | undefined): number {
  const { timeout = '0', timeoutSource = 'default' } = facts ?? {};
  if (timeoutSource === LOGIN) return 0;
  // A 0 that a role or a database was given is meant. What a pooler's other client left in the session is not.
  const hasOwn = /user|database/.test(timeoutSource) || (timeout !== '0' && timeoutSource !== 'session');
  return chosen ?? (hasOwn ? 0 : DEFAULT_STATEMENT_TIMEOUT);
}

function checkKind(wanted: string, { standby, readOnly }: Facts): void {
  const kinds = [standby === 'true' ? 'standby' : 'primary', readOnly === 'on' ? 'read-only' : 'read-write'];
  if ([...kinds, 'any', 'prefer-standby'].includes(wanted)) return;
  throw new Error(
    `The PostgreSQL server is ${kinds.join(' and ')}, but target_session_attrs or PGTARGETSESSIONATTRS asks for ${wanted}.`,
  );
}
