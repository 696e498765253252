import type { Client } from 'pg';
import { IDLE } from './database';

type Query = (...args: unknown[]) => unknown;

/**
 * Sets these in a session, and again after a query resets them, as `DISCARD ALL` does. A query's text only says when
 * to look. The server says whether a setting was reset, so a value that the program has set itself stays.
 *
 * @param settings By name, each value as it is written in SQL.
 */
export async function keepInSession(client: Client, settings: Readonly<Record<string, string>>): Promise<void> {
  const entries = Object.entries(settings);
  const query = client.query.bind(client) as Query;
  await query(entries.map(([name, value]) => `SET ${name} = ${value}`).join('; '));

  const resetWords = resetPattern(Object.keys(settings));
  const restore = entries.map(([name, value]) => restoreStatement(name, client.escapeLiteral(value))).join('; ');
  let mayBeReset = false;
  let running = 0;
  let status = IDLE;
  client.connection.on('readyForQuery', (message: { status: string }) => (status = message.status));

  async function queryAndRestore(args: unknown[]): Promise<unknown> {
    running++;
    const result = await (query(...args) as Promise<unknown>).finally(() => running--);
    // Inside a transaction, or behind a queued BEGIN, the restoring SELECT would take the program's snapshot.
    if (mayBeReset && running === 0 && status === IDLE) {
      mayBeReset = false;
      // If the connection is gone, the program's next query says so.
      await (query(restore) as Promise<unknown>).catch(() => undefined);
    }
    return result;
  }

  const watchedQuery: Query = (...args) => {
    const text = plainQueryText(args[0]);
    mayBeReset ||= resetWords.test(text);
    if (!mayBeReset || text === '') return query(...args);
    const callback = args.at(-1);
    if (typeof callback !== 'function') return queryAndRestore(args);
    queryAndRestore(args.slice(0, -1)).then((result) => (callback as Query)(null, result), callback as Query);
    return undefined;
  };
  client.query = watchedQuery as Client['query'];
}

/** Matches SQL that may take one of these settings back to its value at login. */
function resetPattern(names: readonly string[]): RegExp {
  const name = `(?:${names.join('|')})`;
  return new RegExp(`\\b(?:(?:RESET|DISCARD)\\s+ALL|RESET\\s+${name}|${name}\\s*(?:=|TO)\\s*DEFAULT)\\b`, 'i');
}

function restoreStatement(name: string, literal: string): string {
  return `SELECT pg_catalog.set_config(name, ${literal}, false) FROM pg_catalog.pg_settings WHERE name = '${name}' AND source <> 'session'`;
}

/** It is empty for a cursor, a stream and any other query that reports its own end. */
function plainQueryText(given: unknown): string {
  if (typeof given === 'string') return given;
  const { text, submit, callback } = Object(given) as Record<string, unknown>;
  return typeof text === 'string' && !submit && !callback ? text : '';
}
