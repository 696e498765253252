import { explainConfig } from '../core/index';
import { urlParts, type UrlParts } from './database-url';
import { SSL_MODES, type SslMode } from './parameters';
import { DEFAULT_STATEMENT_TIMEOUT, type PostgresSettings } from './postgres-settings';

/** What is in force, by the keywords of a URL. `statement_timeout` is there only when somebody chose it. */
export type Merged = { readonly [Key in keyof UrlParts]: UrlParts[Key] | undefined } & {
  readonly host: string;
  /** PGSCHEMA and most schemas of a URL go with the login, which a pooler may refuse. */
  readonly schemaAtLogin: boolean;
};

/** What the URL says wins, and the variables fill in the rest. Of two levels of a protection, the stricter wins. */
export function mergeSettings(settings: PostgresSettings): Merged {
  const url = settings.url ? urlParts(settings.url) : {};
  const needsTls = settings.pgRequireSsl === true || settings.pgSslNegotiation === 'direct';
  const schema = url.schema ?? settings.schema;
  // Prisma writes schema=public into every URL, whatever is behind it.
  const schemaAtLogin = !url.pgbouncer && url.schema !== 'public';
  const path = schema && schemaAtLogin && searchPath(schema);
  // The last search path wins. The URL's options replace PGOPTIONS, as in libpq.
  const options = url.options === undefined ? [settings.pgOptions, path] : [path, url.options];
  return {
    host: settings.host,
    port: settings.port,
    user: settings.user,
    password: settings.password,
    dbname: settings.database,
    connection_limit: settings.poolSize,
    connect_timeout: settings.pgConnectTimeout,
    statement_timeout: url.socket_timeout ?? chosenStatementTimeout(settings),
    target_session_attrs: settings.pgTargetSessionAttrs,
    sslrootcert: settings.sslRootCert,
    sslcrl: settings.pgSslCrl,
    sslcert: settings.pgSslCert,
    sslkey: settings.pgSslKey,
    sslcertmode: settings.pgSslCertMode,
    require_auth: settings.pgRequireAuth,
    ...url,
    schema,
    schemaAtLogin,
    options: options.filter(Boolean).join(' ') || undefined,
    sslmode: strictest(SSL_MODES, [...modesOf(url), settings.sslMode, needsTls ? 'require' : undefined]),
    channel_binding: strictest(['disable', 'prefer', 'require'], [url.channel_binding, settings.pgChannelBinding]),
    ssl_min_protocol_version: strictest(
      ['TLSv1', 'TLSv1.1', 'TLSv1.2', 'TLSv1.3'],
      [url.ssl_min_protocol_version, settings.pgSslMinProtocolVersion],
    ),
  };
}

/** The server splits `options` at white space, and takes a backslash as an escape. */
function searchPath(schema: string): string {
  return `-c search_path="${schema.replaceAll('"', '""').replace(/[\\ \t-\r]/g, '\\$&')}"`;
}

function strictest<const T>(levels: readonly T[], given: readonly (T | undefined)[]): T | undefined {
  return levels.findLast((level) => given.includes(level));
}

/** Each way in which a URL can ask for a mode. */
function modesOf({ sslmode, ssl, requiressl, sslnegotiation, sslaccept }: UrlParts): (SslMode | undefined)[] {
  return [
    sslmode,
    ssl && (ssl === 'false' || ssl === '0' ? 'disable' : 'require'),
    requiressl || sslnegotiation === 'direct' ? 'require' : undefined,
    sslaccept === 'strict' ? 'verify-full' : undefined,
  ];
}

function chosenStatementTimeout(settings: PostgresSettings): number | undefined {
  const { statementTimeout } = settings;
  if (statementTimeout !== DEFAULT_STATEMENT_TIMEOUT) return statementTimeout;
  try {
    const explained = explainConfig(settings).find(({ path }) => /(?:^|\.)statementTimeout$/.test(path));
    return explained?.origin === 'default' ? undefined : statementTimeout;
  } catch {
    // A copy of the settings has no origins.
    return undefined;
  }
}
