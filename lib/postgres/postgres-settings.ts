import { Config, Default, EnvVar, Secret } from '../core/index';
import { databaseUrl } from './database-url';
import { PARAMETERS, type SslMode } from './parameters';

export const DEFAULT_STATEMENT_TIMEOUT = 120_000;
export const DEFAULT_CONNECT_TIMEOUT = 20_000;

/**
 * How to reach PostgreSQL, from libpq's variables or `DATABASE_URL`. Each property holds its own
 * variable. `createPool` takes what the URL says, and the rest from the others.
 *
 * @example `@Nested(() => PostgresSettings) db!: PostgresSettings;`
 */
@Config({ prefix: '' })
export class PostgresSettings {
  @EnvVar('DATABASE_URL', {
    type: databaseUrl(),
    optional: true,
    help: 'A postgres:// URL. What it says wins over the PG variables, which fill in the rest',
  })
  @Secret()
  url?: URL;

  @EnvVar('PGHOST', { type: PARAMETERS.host, help: 'Host of the PostgreSQL server, or the directory of its socket' })
  @Default('localhost')
  host!: string;

  @EnvVar('PGPORT', { type: PARAMETERS.port, help: 'Its port' })
  @Default(5432)
  port!: number;

  @EnvVar('PGUSER', {
    type: PARAMETERS.user,
    optional: true,
    help: "Role to connect as. If unset, the system user's name",
  })
  user?: string;

  @EnvVar('PGPASSWORD', { type: PARAMETERS.password, optional: true, help: "The role's password" })
  @Secret()
  password?: string;

  @EnvVar('PGDATABASE', {
    type: PARAMETERS.dbname,
    optional: true,
    help: "Database to connect to. If unset, the role's name",
  })
  database?: string;

  @EnvVar('PGSSLMODE', {
    type: PARAMETERS.sslmode,
    optional: true,
    help: 'TLS, as in libpq; pg cannot honour allow or prefer. If unset, TLS is off unless another setting needs it',
  })
  sslMode?: SslMode;

  @EnvVar('PGSSLROOTCERT', {
    type: PARAMETERS.sslrootcert,
    optional: true,
    help: "PEM file of the authorities that may sign the server's certificate, or system for those that Node trusts",
  })
  sslRootCert?: string;

  @EnvVar('PGPOOLSIZE', { type: PARAMETERS.connection_limit, help: 'Most connections to hold open' })
  @Default(10)
  poolSize!: number;

  /** In milliseconds. */
  @EnvVar('PGSTATEMENTTIMEOUT', {
    type: PARAMETERS.socket_timeout,
    help: "Longest that a statement may run. The default yields to the server's own limit, and 0 sets none",
  })
  @Default(DEFAULT_STATEMENT_TIMEOUT)
  statementTimeout!: number;

  @EnvVar('PGSCHEMA', { type: PARAMETERS.schema, optional: true, help: 'Schema to use as the search path' })
  schema?: string;

  /** In milliseconds. */
  @EnvVar('PGCONNECT_TIMEOUT', {
    type: PARAMETERS.connect_timeout,
    optional: true,
    help: `Longest wait for a new connection. If unset, ${DEFAULT_CONNECT_TIMEOUT / 1000}s. 0 waits for ever`,
  })
  connectTimeout?: number;

  @EnvVar('PGOPTIONS', {
    type: PARAMETERS.options,
    optional: true,
    help: 'Settings for each session, such as -c jit=off',
  })
  options?: string;

  @EnvVar('PGTARGETSESSIONATTRS', {
    type: PARAMETERS.target_session_attrs,
    optional: true,
    help: 'The kind of server to accept',
  })
  targetSessionAttrs?: 'any' | 'read-write' | 'read-only' | 'primary' | 'standby' | 'prefer-standby';

  @EnvVar('PGSSLCERT', { type: PARAMETERS.sslcert, optional: true, help: "PEM file of the client's certificate" })
  sslCert?: string;

  @EnvVar('PGSSLKEY', { type: PARAMETERS.sslkey, optional: true, help: 'PEM file of its private key' })
  sslKey?: string;

  @EnvVar('PGSSLCRL', { type: PARAMETERS.sslcrl, optional: true, help: 'PEM file of revoked certificates' })
  sslCrl?: string;

  @EnvVar('PGSSLMINPROTOCOLVERSION', {
    type: PARAMETERS.ssl_min_protocol_version,
    optional: true,
    help: "Oldest TLS to accept, if newer than Node's own",
  })
  sslMinProtocolVersion?: 'TLSv1' | 'TLSv1.1' | 'TLSv1.2' | 'TLSv1.3';

  @EnvVar('PGREQUIRESSL', {
    type: PARAMETERS.requiressl,
    optional: true,
    help: 'An old way to write PGSSLMODE=require',
  })
  requireSsl?: boolean;

  @EnvVar('PGCHANNELBINDING', {
    type: PARAMETERS.channel_binding,
    optional: true,
    help: 'Whether the login must prove that nobody sits inside the TLS connection',
  })
  channelBinding?: 'disable' | 'prefer' | 'require';

  @EnvVar('PGREQUIREAUTH', {
    type: PARAMETERS.require_auth,
    optional: true,
    help: 'The ways of logging in that the server may ask for, such as scram-sha-256',
  })
  requireAuth?: string;

  // Declared so that a protection which pg cannot give is refused, and not skipped.

  /** @internal */
  @EnvVar('PGGSSENCMODE', { type: PARAMETERS.gssencmode, optional: true, help: 'pg cannot honour require' })
  gssEncMode?: string;

  /** @internal */
  @EnvVar('PGSSLCERTMODE', { type: PARAMETERS.sslcertmode, optional: true, help: 'pg cannot honour require' })
  sslCertMode?: string;

  /** @internal */
  @EnvVar('PGSSLCRLDIR', { type: PARAMETERS.sslcrldir, optional: true, help: 'Leave unset: pg cannot honour it' })
  sslCrlDir?: string;

  /** @internal */
  @EnvVar('PGREQUIREPEER', { type: PARAMETERS.requirepeer, optional: true, help: 'Leave unset: pg cannot honour it' })
  requirePeer?: string;
}
