import { read, refuse, type Reader } from '../core/index';

/** The modes that pg can honour, the weakest first. `allow` and `prefer` need a second attempt, which pg never makes. */
export const SSL_MODES = ['disable', 'require', 'verify-ca', 'verify-full'] as const;

export type SslMode = (typeof SSL_MODES)[number];

const LOGIN_METHODS = ['none', 'password', 'md5', 'scram-sha-256', 'gss', 'sspi', 'oauth'];
const MAX_TIMEOUT = 2 ** 31 - 1;
const MAX_NAME_BYTES = 63;

// A NUL would end the text early in the protocol, and what follows would be taken for another setting.
const text = read.string().refine((value) => !value.includes('\0'), 'it holds a NUL character');
const timeout = read.timeout().refine((ms) => ms <= MAX_TIMEOUT, `PostgreSQL takes at most ${MAX_TIMEOUT}ms`);

/** How each parameter of a URL is read, and with it the variable of the same meaning. */
export const PARAMETERS = {
  // libpq's
  host: read
    .custom('host', String, { expects: "a host name, an IP address or a socket's directory", format: String })
    .refine(isHost, 'it is not one host or one directory'),
  port: read.port().refine((port) => port > 0, 'no server has port 0'),
  user: text,
  password: text,
  dbname: text,
  options: text,
  application_name: text,
  fallback_application_name: text,
  // To libpq, a negative number is the same as 0.
  connect_timeout: read.custom(timeout.name, (given) => (/^-\d+$/.test(given) ? 0 : timeout.spec.read(given)), {
    expects: timeout.expects,
    format: (ms) => `${ms}ms`,
  }),
  target_session_attrs: read.enum(['any', 'read-write', 'read-only', 'primary', 'standby', 'prefer-standby']),
  sslmode: sslMode(),
  requiressl: read.boolean(),
  sslnegotiation: read.enum(['postgres', 'direct']),
  sslrootcert: text,
  sslcrl: text,
  sslcert: text,
  sslkey: text,
  sslpassword: text,
  ssl_min_protocol_version: read.enum(['TLSv1', 'TLSv1.1', 'TLSv1.2', 'TLSv1.3']),
  channel_binding: read.enum(['disable', 'prefer', 'require']),
  require_auth: accepting(
    'methods',
    isMethodList,
    `some of ${LOGIN_METHODS.join(', ')}, with a ! before each or before none`,
  ),
  // libpq's that ask for a protection which pg cannot give
  gssencmode: only(['disable', 'prefer'], 'pg has no GSSAPI. Use the SSL mode verify-full'),
  sslcertmode: only(
    ['disable', 'allow'],
    'pg cannot tell whether the server asked for a certificate. Require it there',
  ),
  sslcrldir: only([], 'pg reads no directory of revocations. Join them into one file, as PGSSLCRL or sslcrl'),
  requirepeer: only([], 'pg cannot tell who owns a socket. Use TCP with the SSL mode verify-full'),
  // pg's
  ssl: read.enum(['true', '1', 'require', 'no-verify', 'false', '0']),
  statement_timeout: read.int({ min: 0, max: MAX_TIMEOUT }),
  // Prisma's
  schema: text
    .refine((name) => !/[,"]|^\s|\s$/.test(name), 'it must be one name, with no quotes or spaces around it')
    .refine((name) => Buffer.byteLength(name) <= MAX_NAME_BYTES, `it is longer than ${MAX_NAME_BYTES} bytes`),
  connection_limit: read.int({ min: 1 }),
  pool_timeout: timeout,
  socket_timeout: timeout,
  pgbouncer: read.boolean(),
  sslaccept: read.enum(['strict', 'accept_invalid_certs']),
  sslidentity: only([], 'a client certificate must be in PEM files. Use sslcert and sslkey'),
};

/** They tune another client, or are a provider's label. To skip one drops no protection. */
export const SKIPPED_PARAMETERS = [
  'keepalives',
  'keepalives_idle',
  'keepalives_interval',
  'keepalives_count',
  'client_encoding',
  'uselibpqcompat',
  'statement_cache_size',
  'max_connection_lifetime',
  'max_idle_connection_lifetime',
  'supa',
  'workaround',
];

/** pg's `no-verify` is read as `require`, so that no program meets a fifth mode. */
function sslMode(): Reader<SslMode> {
  const modes = Object.fromEntries(SSL_MODES.map((mode) => [mode, mode]));
  const reader = read.enum<Record<string, SslMode>>({ ...modes, 'no-verify': 'require' });
  // A generated JSON Schema lists the spellings, and projects compare it with the copy that they have committed.
  Object.assign(reader.spec, { spellings: SSL_MODES });
  return reader;
}

function accepting(name: string, test: (text: string) => boolean, expects: string): Reader<string> {
  return read.custom(name, (given) => (test(given) ? given : refuse()), { expects, format: String });
}

function only(harmless: readonly string[], reason: string): Reader<string> {
  const texts = harmless.join(' or ');
  return accepting(texts || 'refused', (given) => harmless.includes(given), `${texts || 'no value'}, since ${reason}`);
}

/** One host, or the directory of a socket. libpq also takes a list, which pg does not. */
function isHost(given: string): boolean {
  if (given.startsWith('/')) return !given.includes(',');
  try {
    return read.host().parse(given) === given;
  } catch {
    return false;
  }
}

function isMethodList(given: string): boolean {
  const sign = given.startsWith('!') ? '!' : '';
  return given.split(',').every((item) => LOGIN_METHODS.some((method) => item === sign + method));
}
