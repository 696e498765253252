import { read, type Reader } from '../core/index';

/** The modes that pg can honour, the weakest first. `allow` and `prefer` need a second attempt, which pg never makes. */
export const SSL_MODES = ['disable', 'require', 'verify-ca', 'verify-full'] as const;

export type SslMode = (typeof SSL_MODES)[number];

const KEYWORDS = [
  'host',
  'port',
  'user',
  'password',
  'dbname',
  'sslmode',
  'sslrootcert',
  'application_name',
  'options',
] as const;

/** What a URL says, under libpq's keywords. An empty part is left out. */
export type UrlParts = Partial<Record<(typeof KEYWORDS)[number], string>>;

/** Reads a URL as libpq does. pg's own parser gives `sslmode` other meanings, and skips what it does not know. */
export function urlParts(url: URL): UrlParts {
  const pairs = [
    ['host', url.hostname.replace(/^\[(.*)\]$/, '$1')],
    ['port', url.port],
    ['user', url.username],
    ['password', url.password],
    ['dbname', url.pathname.slice(1)],
    // Not searchParams, which takes "+" for a space.
    ...parameters(url),
  ];
  return Object.fromEntries(pairs.flatMap(([name, text]) => (text ? [[name, decodeURIComponent(text)]] : [])));
}

/** The URL is a secret, so each reason is a fixed text. */
export function databaseUrl(): Reader<URL> {
  const holds =
    (keyword: keyof UrlParts, test: (text: string) => boolean) =>
    (url: URL): boolean => {
      const text = urlParts(url)[keyword];
      return text === undefined || test(text);
    };
  return read
    .url({ protocols: ['postgres', 'postgresql'] })
    .refine((url) => !url.href.includes('#') && !url.pathname.includes('@'), 'a # / ? or @ must be percent-encoded')
    .refine(isDecodable, 'a % must start a UTF-8 escape other than %00, so write a plain one as %25')
    .refine(
      (url) => parameters(url).every(([name, text]) => isOneOf(KEYWORDS, name) && text !== undefined),
      `each parameter must be name=value, with a name among ${KEYWORDS.join(', ')}`,
    )
    .refine(holds('host', isHost), 'it must name one host or one socket directory')
    .refine(
      holds('port', (text) => /^[1-9]\d*$/.test(text) && Number(text) <= 65535),
      'its port must be from 1 to 65535',
    )
    .refine(
      holds('sslmode', (text) => isOneOf(SSL_MODES, text)),
      `its sslmode must be one that pg can honour: ${SSL_MODES.join(', ')}`,
    );
}

/** One host, or the directory of a socket. libpq also takes a list, which pg does not. */
export function isHost(text: string): boolean {
  if (text.startsWith('/')) return !text.includes(',');
  try {
    return read.host().parse(text) === text;
  } catch {
    return false;
  }
}

function parameters(url: URL): [name: string, text: string | undefined][] {
  return url.search
    .slice(1)
    .split('&')
    .filter(Boolean)
    .map((pair) => pair.split(/=(.*)/) as [string, string | undefined]);
}

function isDecodable(url: URL): boolean {
  try {
    return !decodeURIComponent(url.href).includes('\0');
  } catch {
    return false;
  }
}

function isOneOf(texts: readonly string[], text: string): boolean {
  return texts.includes(text);
}
