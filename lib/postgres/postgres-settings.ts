import { Config, Default, EnvVar, read, Secret } from '../core/index';
import { databaseUrl, isHost, SSL_MODES, type SslMode } from './database-url';

const MAX_TIMEOUT = 2 ** 31 - 1;
const MAX_NAME_BYTES = 63;

const host = read
  .custom('host', (text) => text, { expects: "a host name, an IP address or a socket's directory", format: String })
  .refine(isHost, 'it is not one host or one directory');
// A NUL would end the text early in the protocol, and what follows would be taken for another setting.
const text = read.string().refine((value) => !value.includes('\0'), 'it holds a NUL character');
const schema = text
  .refine((name) => !/[,"]|^\s|\s$/.test(name), 'it must be one name, with no quotes or spaces around it')
  .refine((name) => Buffer.byteLength(name) <= MAX_NAME_BYTES, `it is longer than ${MAX_NAME_BYTES} bytes`);
const timeout = read.timeout().refine((ms) => ms <= MAX_TIMEOUT, `PostgreSQL takes at most ${MAX_TIMEOUT}ms`);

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

  @EnvVar('PGHOST', { type: host, help: 'Host of the PostgreSQL server, or the directory of its socket' })
  @Default('localhost')
  host!: string;

  @EnvVar('PGPORT', { type: read.port().refine((port) => port > 0, 'no server has port 0'), help: 'Its port' })
  @Default(5432)
  port!: number;

  @EnvVar('PGUSER', { type: text, optional: true, help: "Role to connect as. If unset, the system user's name" })
  user?: string;

  @EnvVar('PGPASSWORD', { type: text, optional: true, help: "The role's password" })
  @Secret()
  password?: string;

  @EnvVar('PGDATABASE', { type: text, optional: true, help: "Database to connect to. If unset, the role's name" })
  database?: string;

  @EnvVar('PGSSLMODE', {
    type: read.enum(SSL_MODES),
    optional: true,
    help: 'TLS, as in libpq; pg cannot honour allow or prefer. If unset, TLS is off unless a root certificate is given',
  })
  sslMode?: SslMode;

  @EnvVar('PGSSLROOTCERT', {
    type: text,
    optional: true,
    help: "PEM file of the authorities that may sign the server's certificate, or system for those that Node trusts",
  })
  sslRootCert?: string;

  @EnvVar('PGPOOLSIZE', { type: read.int({ min: 1 }), help: 'Most connections to hold open' })
  @Default(10)
  poolSize!: number;

  /** In milliseconds. */
  @EnvVar('PGSTATEMENTTIMEOUT', {
    type: timeout,
    help: "Longest that a statement may run. 0 leaves the server's limit",
  })
  @Default(120_000)
  statementTimeout!: number;

  @EnvVar('PGSCHEMA', { type: schema, optional: true, help: 'Schema to use as the search path' })
  schema?: string;
}
