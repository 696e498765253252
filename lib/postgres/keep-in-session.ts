import type { Client } from 'pg';

/** A statement that may take a setting back to its value at login. A false match costs only a needless query. */
const RESETS = /(?:^|[;\n/])[ \t]{0,99}(?:RESET\s|DISCARD\s+ALL|SET\s[\w\s"=]{1,60}\bDEFAULT\b)/i;

/**
 * Sets these in a session, and again after each query that resets them, as `DISCARD ALL` does.
 *
 * @param settings By name, each value as it is written in SQL.
 */
export async function keepInSession(client: Client, settings: Readonly<Record<string, string>>): Promise<void> {
  const pairs = Object.entries(settings);
  await client.query(pairs.map(([name, value]) => `SET ${name} = ${value}`).join('; '));

  // What the program has set itself stays.
  const rows = pairs.map(([name, value]) => `('${name}', ${client.escapeLiteral(value)})`).join(', ');
  const restore = `SELECT set_config(name, value, false) FROM (VALUES ${rows}) AS kept (name, value)
    JOIN pg_catalog.pg_settings USING (name) WHERE source <> 'session'`;
  const query = client.query.bind(client) as (...args: unknown[]) => unknown;
  function queryAndRestore(...args: unknown[]): unknown {
    const result = query(...args);
    const [given] = args;
    const text = typeof given === 'string' ? given : (given as { text?: unknown }).text;
    // It is queued at once, so that no later query comes between. It fails only where the reset did.
    if (typeof text === 'string' && RESETS.test(text)) query(restore, () => undefined);
    return result;
  }
  client.query = queryAndRestore as Client['query'];
}
