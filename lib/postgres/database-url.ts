import { read, refuse, type Reader } from '../core/index';
import { PARAMETERS, SKIPPED_PARAMETERS, SSL_MODES } from './parameters';

type Keyword = keyof typeof PARAMETERS;

/** What a URL says, by keyword. An empty part is left out. */
export type UrlParts = { readonly [Key in Keyword]?: ReturnType<(typeof PARAMETERS)[Key]['parse']> };

const UNESCAPED = 'a # / ? or @ must be percent-encoded';

/** Where "takes" and what the reader expects would mislead. */
const REASONS: Partial<Record<Keyword, string>> = {
  host: 'it must name one host or one socket directory',
  port: 'its port must be from 1 to 65535',
  sslmode: `its sslmode must be one that pg can honour: ${SSL_MODES.join(', ')}`,
  schema: 'its schema must be one name of at most 63 bytes, with no quotes',
};

/**
 * Reads a URL as libpq does. pg-connection-string gives `sslmode` other meanings, takes `+` for a
 * space, and opens the files that a URL names while it parses.
 */
export function urlParts(url: URL): UrlParts {
  const pairs = [
    ['host', url.hostname.replace(/^\[(.*)\]$/, '$1')],
    ['port', url.port],
    ['user', url.username],
    ['password', url.password],
    ['dbname', url.pathname.slice(1)],
    ...parameters(url),
  ] as [Keyword, string][];
  return Object.fromEntries(pairs.flatMap(([name, text]) => (text ? [[name, readPart(name, text)]] : [])));
}

/** The URL is a secret, so no reason quotes a value. */
export function databaseUrl(): Reader<URL> {
  const plain = read
    .url({ protocols: ['postgres', 'postgresql'] })
    .refine((url) => !url.href.includes('#') && !url.pathname.includes('@'), UNESCAPED)
    .refine(isDecodable, 'a % must start a UTF-8 escape other than %00, so write a plain one as %25');
  function parse(text: string): URL {
    const url = plain.spec.read(withLoginAsParameters(text));
    urlParts(url);
    return url;
  }
  return read.custom(plain.name, parse, { expects: plain.expects, format: ({ href }) => href });
}

/** A `URL` holds no user or port without a host, as in Cloud SQL's `postgresql://ann:pass@/shop?host=/cloudsql/x`. */
function withLoginAsParameters(text: string): string {
  const match = /^(\w+:\/\/)(?:([^:@/?#]*)(?::([^/?#]*))?@)?(?::(\d+))?(\/[^?@]*)?(?:\?(.*))?$/.exec(text);
  const [, scheme = '', user, password, port, path = '', query] = match ?? [];
  const moved = Object.entries({ password, port, user }).flatMap(([name, part]) =>
    part ? `${name}=${part.replaceAll('&', '%26')}` : [],
  );
  return moved.length > 0 ? `${scheme}${path}?${[...moved, ...(query ? [query] : [])].join('&')}` : text;
}

function parameters(url: URL): [name: string, text: string][] {
  const found: [string, string][] = [];
  // Not searchParams, which takes "+" for a space.
  for (const pair of url.search.slice(1).split('&').filter(Boolean)) {
    const [name = '', text] = pair.split(/=(.*)/);
    if (SKIPPED_PARAMETERS.includes(name)) continue;
    if (Object.hasOwn(PARAMETERS, name)) found.push([name, text ?? refuse(`its parameter ${name} has no "="`)]);
    // It may be the rest of a password, which must not be shown.
    else if (url.search.includes('@')) refuse(UNESCAPED);
    else if (found.at(-1)?.[0].endsWith('password'))
      refuse('what follows its password is no known parameter. Write an & in a password as %26');
    else if (text === undefined || !/^[\w.-]{1,40}$/.test(name)) refuse('each parameter must be name=value');
    else refuse(`its parameter ${name} is not known, and to skip it might drop a protection. Correct it or remove it`);
  }
  return found;
}

function readPart(name: Keyword, encoded: string): unknown {
  const reader = PARAMETERS[name];
  try {
    return reader.parse(decodeURIComponent(encoded));
  } catch {
    return refuse(REASONS[name] ?? `its parameter ${name} takes ${reader.expects}`);
  }
}

function isDecodable(url: URL): boolean {
  try {
    return !decodeURIComponent(url.href).includes('\0');
  } catch {
    return false;
  }
}
