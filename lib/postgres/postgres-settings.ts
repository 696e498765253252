import { Config, Default, EnvVar, Secret, type EnvVarOptions, type Reader } from '../core/index';
import { databaseUrl } from './database-url';
import { PARAMETERS, type SslMode } from './parameters';

export const DEFAULT_STATEMENT_TIMEOUT = 120_000;
export const DEFAULT_CONNECT_TIMEOUT = 20_000;

const libpq = (type: Reader<unknown>, help: string): EnvVarOptions<Reader<unknown>> => ({
  type,
  help,
  optional: true,
  ambient: true,
});

/**
 * How to reach PostgreSQL, from libpq's variables or `DATABASE_URL`. Each property holds its own
 * variable. `createPool` takes what the URL says, and the rest from the others.
 *
 * @example `@Nested(() => PostgresSettings) db!: PostgresSettings;`
 */
@Config({
  prefix: '',
  // Also inside a lenient class: a default in place of a bad value would be another database, or no TLS.
  lenient: false,
})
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

  // A user's subclass may have its own `options`, `sslCert` or `connectTimeout`, so these start with pg.

  /** In milliseconds. */
  @EnvVar(
    'PGCONNECT_TIMEOUT',
    libpq(
      PARAMETERS.connect_timeout,
      `Longest wait for a new connection. If unset, ${DEFAULT_CONNECT_TIMEOUT / 1000}s. 0 waits for ever`,
    ),
  )
  pgConnectTimeout?: number;

  @EnvVar('PGOPTIONS', libpq(PARAMETERS.options, 'Settings for each session, such as -c jit=off'))
  pgOptions?: string;

  @EnvVar('PGTARGETSESSIONATTRS', libpq(PARAMETERS.target_session_attrs, 'The kind of server to accept'))
  pgTargetSessionAttrs?: 'any' | 'read-write' | 'read-only' | 'primary' | 'standby' | 'prefer-standby';

  @EnvVar('PGSSLCERT', libpq(PARAMETERS.sslcert, "PEM file of the client's certificate"))
  pgSslCert?: string;

  @EnvVar('PGSSLKEY', libpq(PARAMETERS.sslkey, 'PEM file of its private key'))
  pgSslKey?: string;

  @EnvVar('PGSSLCRL', libpq(PARAMETERS.sslcrl, 'PEM file of revoked certificates'))
  pgSslCrl?: string;

  @EnvVar(
    'PGSSLMINPROTOCOLVERSION',
    libpq(PARAMETERS.ssl_min_protocol_version, "Oldest TLS to accept, if newer than Node's own"),
  )
  pgSslMinProtocolVersion?: 'TLSv1' | 'TLSv1.1' | 'TLSv1.2' | 'TLSv1.3';

  @EnvVar('PGREQUIRESSL', libpq(PARAMETERS.requiressl, 'An old way to write PGSSLMODE=require'))
  pgRequireSsl?: boolean;

  @EnvVar('PGSSLNEGOTIATION', libpq(PARAMETERS.sslnegotiation, 'direct counts as PGSSLMODE=require'))
  pgSslNegotiation?: 'postgres' | 'direct';

  @EnvVar(
    'PGCHANNELBINDING',
    libpq(PARAMETERS.channel_binding, 'Whether the login must prove that nobody sits inside the TLS connection'),
  )
  pgChannelBinding?: 'disable' | 'prefer' | 'require';

  @EnvVar(
    'PGREQUIREAUTH',
    libpq(PARAMETERS.require_auth, 'The ways of logging in that the server may ask for, such as scram-sha-256'),
  )
  pgRequireAuth?: string;

  // Declared so that a protection which pg cannot give is refused, and not skipped.

  /** @internal */
  @EnvVar('PGGSSENCMODE', libpq(PARAMETERS.gssencmode, 'pg cannot honour require'))
  pgGssEncMode?: string;

  /** @internal */
  @EnvVar('PGSSLCERTMODE', libpq(PARAMETERS.sslcertmode, 'pg cannot honour require'))
  pgSslCertMode?: string;

  /** @internal */
  @EnvVar('PGSSLCRLDIR', libpq(PARAMETERS.sslcrldir, 'Leave unset: pg cannot honour it'))
  pgSslCrlDir?: string;

  /** @internal */
  @EnvVar('PGREQUIREPEER', libpq(PARAMETERS.requirepeer, 'Leave unset: pg cannot honour it'))
  pgRequirePeer?: string;
}
