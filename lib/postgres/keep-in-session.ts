import type { Client } from 'pg';

type Query = (...args: unknown[]) => unknown;

/**
 * Sets these in a session, and again after each query that resets them, as `DISCARD ALL` does. It uses only SET, since
 * a SELECT would take the snapshot of a transaction that the program has just begun.
 *
 * @param settings By name, each value as it is written in SQL.
 */
export async function keepInSession(client: Client, settings: Readonly<Record<string, string>>): Promise<void> {
  const kept = Object.entries(settings).map(([name, value]) => ({
    set: `SET ${name} = ${value}`,
    isResetBy: resetTest(name),
  }));
  const query = client.query.bind(client) as Query;
  const setAll = (some: typeof kept): Promise<unknown> =>
    query(some.map(({ set }) => set).join('; ')) as Promise<unknown>;
  await setAll(kept);

  async function queryAndRestore(args: unknown[], lost: typeof kept): Promise<unknown> {
    const result = await query(...args);
    // If the connection is gone, the program's next query says so.
    await setAll(lost).catch(() => undefined);
    return result;
  }

  const watchedQuery: Query = (...args) => {
    const text = plainQueryText(args[0]);
    const lost = kept.filter(({ isResetBy }) => isResetBy(text));
    if (lost.length === 0) return query(...args);
    const callback = args.at(-1);
    if (typeof callback !== 'function') return queryAndRestore(args, lost);
    queryAndRestore(args.slice(0, -1), lost).then((result) => (callback as Query)(null, result), callback as Query);
    return undefined;
  };
  client.query = watchedQuery as Client['query'];
}

/** Tells whether SQL takes a setting back to its value at login, and gives it no other. */
function resetTest(name: string): (sql: string) => boolean {
  const set = `SET\\s+(?:SESSION\\s+)?${name}\\s*(?:=|TO)`;
  const statementStart = '(?:^|[;\\n/])[ \\t]{0,99}';
  const resets = new RegExp(`${statementStart}(?:(?:RESET|DISCARD)\\s+ALL|RESET\\s+${name}|${set}\\s*DEFAULT)\\b`, 'i');
  const sets = new RegExp(`\\b${set}(?!\\s*DEFAULT\\b)`, 'i');
  return (sql) => resets.test(sql) && !sets.test(sql);
}

/** It is empty for a cursor, a stream and any other query that reports its own end. */
function plainQueryText(given: unknown): string {
  if (typeof given === 'string') return given;
  const { text, submit, callback } = Object(given) as Record<string, unknown>;
  return typeof text === 'string' && !submit && !callback ? text : '';
}
