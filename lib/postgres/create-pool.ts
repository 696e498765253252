import type * as Pg from 'pg';
import { urlParts } from './database-url';
import type { Pool } from './pg-types';
import type { PostgresSettings } from './postgres-settings';
import { tlsOptions } from './tls-options';

/** An idle connection is probed after this long, so that one to a server that vanished is found dead. */
const KEEP_ALIVE_MS = 10_000;

/**
 * A `pg.Pool` that uses these settings and nothing else: not `process.env`, and not `~/.pgpass`.
 * It connects on first use, and replaces a connection that the server drops. Close it with `end()`.
 * Throws a `ConfigError` when the root certificate is unreadable, or does not go with the SSL mode.
 *
 * @example const pool = createPool(config.db);
 */
export function createPool(settings: PostgresSettings): Pool {
  const pg = loadPg();
  const url = settings.url ? urlParts(settings.url) : {};
  const host = url.host ?? settings.host;
  const user = url.user ?? settings.user ?? systemUser();
  const options = [settings.schema && searchPath(settings.schema), url.options].filter(Boolean).join(' ');
  const config = {
    host,
    port: Number(url.port ?? settings.port),
    user,
    password: url.password ?? settings.password ?? noPassword,
    database: url.dbname ?? settings.database ?? user,
    ssl: tlsOptions(host, [url.sslmode, settings.sslMode], url.sslrootcert ?? settings.sslRootCert),
    sslnegotiation: 'postgres' as const,
    client_encoding: 'utf8',
    application_name: url.application_name,
    options: options || undefined,
    statement_timeout: settings.statementTimeout,
    max: settings.poolSize,
    keepAlive: true,
    keepAliveInitialDelayMillis: KEEP_ALIVE_MS,
  };

  class Client extends pg.Client {
    declare readonly connectionParameters: object;

    constructor(given?: Pg.ClientConfig) {
      super(given);
      // pg fills these from process.env when they are unset, and has no value that means "none".
      const { application_name, options } = { ...given };
      Object.assign(this.connectionParameters, { application_name, options, replication: undefined });
      // pg leaves the socket open when it gives up on logging in, which keeps the process alive.
      this.connection.on('error', () => this.connection.stream.destroy());
      this.on('error', ignore);
    }
  }

  return new pg.Pool({ ...config, Client }).on('error', ignore);
}

/** An `error` event with no listener ends the process. The pool drops that connection, and its queries reject. */
function ignore(): void {}

/** As a function, it also keeps pg from looking in `PGPASSWORD` and `~/.pgpass`. */
function noPassword(): never {
  throw new Error('The PostgreSQL server asks for a password. Set PGPASSWORD, or put one in DATABASE_URL.');
}

/** The server splits `options` at white space, and takes a backslash as an escape. */
function searchPath(schema: string): string {
  return `-c search_path="${schema.replaceAll('"', '""').replace(/[\\ \t-\r]/g, '\\$&')}"`;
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
