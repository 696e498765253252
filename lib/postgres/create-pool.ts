import type * as Pg from 'pg';
import { clientClass } from './client-class';
import { mergeSettings } from './merge-settings';
import type { Pool } from './pg-types';
import type { PostgresSettings } from './postgres-settings';
import { tlsOptions } from './tls-options';

/** An idle connection is probed after this long, so that one to a server that vanished is found dead. */
const KEEP_ALIVE_MS = 10_000;

/**
 * A `pg.Pool` that uses these settings and nothing else: not `process.env`, and not `~/.pgpass`.
 * It connects on first use, and replaces a connection that the server drops. Close it with `end()`.
 * Throws a `ConfigError` when a certificate or a key is unreadable, or the settings of TLS contradict each other.
 *
 * @example const pool = createPool(config.db);
 */
export function createPool(settings: PostgresSettings): Pool {
  const pg = loadPg();
  const merged = mergeSettings(settings);
  const { user = systemUser() } = merged;
  const ssl = tlsOptions(merged);
  const config = {
    host: merged.host,
    port: merged.port,
    user,
    password: merged.password ?? noPassword,
    database: merged.dbname ?? user,
    ssl,
    sslnegotiation: 'postgres' as const,
    enableChannelBinding: ssl !== false && (merged.channel_binding ?? 'disable') !== 'disable',
    client_encoding: 'utf8',
    application_name: merged.application_name ?? merged.fallback_application_name,
    options: merged.options,
    max: merged.connection_limit,
    connectionTimeoutMillis: merged.pool_timeout,
    keepAlive: true,
    keepAliveInitialDelayMillis: KEEP_ALIVE_MS,
    Client: clientClass(pg.Client, merged),
  };
  if (merged.channel_binding === 'require' && !('enableChannelBinding' in new pg.Client(config)))
    throw new Error('Channel binding is required, and needs pg 8.14 or later. Upgrade it: npm install pg@latest');
  // An `error` event with no listener ends the process. The pool drops that connection.
  return new pg.Pool(config).on('error', () => undefined);
}

/** As a function, it also keeps pg from looking in `PGPASSWORD` and `~/.pgpass`. */
function noPassword(): never {
  throw new Error('The PostgreSQL server asks for a password. Set PGPASSWORD, or put one in DATABASE_URL.');
}

function systemUser(): string {
  const { userInfo } = process.getBuiltinModule('node:os');
  try {
    return userInfo().username;
  } catch (cause) {
    throw new Error('The system user has no name to connect to PostgreSQL with. Set PGUSER.', { cause });
  }
}

function loadPg(): typeof Pg {
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- Loaded late, so that PGlite's users need no pg.
    return require('pg') as typeof Pg;
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw cause;
    throw new Error('envclass/postgres needs the package pg. Install it: npm install pg', { cause });
  }
}
