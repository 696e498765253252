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
  return {
    host: settings.host,
    port: settings.port,
    user: settings.user,
    password: settings.password,
    dbname: settings.database,
    options: settings.options,
    schema: settings.schema,
    connection_limit: settings.poolSize,
    connect_timeout: settings.connectTimeout,
    statement_timeout: url.socket_timeout ?? chosenStatementTimeout(settings),
    target_session_attrs: settings.targetSessionAttrs,
    sslrootcert: settings.sslRootCert,
    sslcrl: settings.sslCrl,
    sslcert: settings.sslCert,
    sslkey: settings.sslKey,
    sslcertmode: settings.sslCertMode,
    require_auth: settings.requireAuth,
    ...url,
    sslmode: strictest(SSL_MODES, [...modesOf(url), settings.sslMode, settings.requireSsl ? 'require' : undefined]),
    channel_binding: strictest(['disable', 'prefer', 'require'], [url.channel_binding, settings.channelBinding]),
    ssl_min_protocol_version: strictest(
      ['TLSv1', 'TLSv1.1', 'TLSv1.2', 'TLSv1.3'],
      [url.ssl_min_protocol_version, settings.sslMinProtocolVersion],
    ),
    // Prisma writes schema=public into every URL, whatever is behind it.
    schemaAtLogin: !url.pgbouncer && url.schema !== 'public',
  };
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
