import { MASK, maskSpans, type Span } from './mask';

/** How much of what follows a `:` or an `@` is looked at to tell what it is. */
const LOOKAHEAD = 300;
/** The usual port of a database or a queue, and then a path. A password is most unlikely to start so. */
const USUAL_PORT =
  /^(?:1433|1521|1883|2181|3306|4222|5432|567[12]|6379|6380|6432|8883|9042|9092|9200|11211|27017|6161[36])\//;

/** Masks the password of every URL and connection string in a text. */
export function maskUrlPasswords(text: string): string {
  return maskSpans(text, passwordSpans(text));
}

/**
 * A secret reference that is safe to show. Parameters named like credentials are masked, since people put them there by
 * mistake.
 */
export function showReference(text: string): string {
  const hide = (pair: string, name: string): string =>
    /token|secret|pass|auth|sig|.key/i.test(name) ? `${name}=${MASK}` : pair;
  return maskUrlPasswords(text.trim()).replace(/(?<=[?&])(\w+)=[^&]*/g, hide);
}

/** A quick test that most texts fail. */
export function mayHoldPassword(text: string): boolean {
  return (
    (text.includes('@') && text.includes('/')) ||
    (text.includes('=') && /(?:p(?:assw(?:or)?|w)d|acc(?:ount|ess)key) *=/i.test(text))
  );
}

/**
 * Where the passwords of URLs and connection strings are, in order of their starts. They may overlap.
 *
 * @param bare The text may be a URL that lacks its scheme, as in `user:password@host`.
 */
export function passwordSpans(text: string, bare = false): Span[] {
  if (!bare && !mayHoldPassword(text)) return [];
  const spans = [...inUserInfo(text, bare), ...inAddress(text), ...inQuery(text), ...inConnectionString(text)];
  return spans.sort((a, b) => a[0] - b[0]);
}

/** Whether a text ends in a scheme of the web. */
export function isWebScheme(text: string): boolean {
  return /(?:https?|wss?)$/i.test(text.slice(-5));
}

/** Unlike `decodeURIComponent`, it never throws. */
export function percentDecoded(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (codes) => new URLSearchParams(`=${codes}`).get('') ?? '');
}

/** In a text that starts as `user:password@host/` with no scheme or a broken one, or as a DSN of Go or Oracle. */
function inAddress(text: string): Span[] {
  const head = text.slice(0, LOOKAHEAD);
  if (/^(?:\w+:\/\/\w|(?:mailto|sips?|xmpp|npm|jsr|pkg):|jdbc:oracle:\w+:@)/.test(head)) return [];
  const usual = /^((?:\w+[:/\\]{1,4})?[\w.-]+:)([^\s/]+)@(?:tcp\(|unix\(|[\w.-]+(?::\d{2,5})?\/)/;
  const [, before, password] = /^(jdbc:oracle:\w+:\w+\/)(\S+)@/.exec(head) ?? usual.exec(head) ?? [];
  return before && password ? [[before.length, before.length + password.length]] : [];
}

function* inUserInfo(text: string, bare: boolean): Generator<Span> {
  let offset = 0;
  let before = '';
  for (const part of text.split('://')) {
    const lastAt = part.lastIndexOf('@');
    // A scheme that lost its colon or a slash still starts a URL.
    const typos = /(?:\/\/|:\/)(?<=(?:^|[\s"',=(]|jdbc:)[\w+;-]{0,20}..)/g;
    const next = (): number => (typos.test(part) ? typos.lastIndex : Infinity);
    for (let from = offset > 0 || bare ? 0 : next(); from < lastAt; from = next()) {
      const span = userInfoPassword(part, from, lastAt, from === 0 ? before : '');
      if (!span) continue;
      yield [offset + span[0], offset + span[1]];
      typos.lastIndex = span[1];
    }
    offset += part.length + '://'.length;
    before = part;
  }
}

/** A password often holds a raw `/`, `#` or `@`, so it does not end where a URL parser would stop. */
function userInfoPassword(text: string, from: number, lastAt: number, scheme: string): Span | undefined {
  const user = /(?!\[[\da-f]*:)[^\s/:?#]*:/iy;
  user.lastIndex = from;
  const start = user.test(text) ? user.lastIndex : Infinity;
  if (start >= lastAt || startsWithHost(text.slice(from, start + LOOKAHEAD), scheme)) return undefined;
  let end = text.indexOf('@', start + 1);
  while (end < lastAt && !endsUserInfo(text.slice(end + 1, end + LOOKAHEAD), scheme)) end = text.indexOf('@', end + 1);
  return [start, end];
}

/** Whether what looks like `user:password@` is `host:port`, with an `@` in the path, the query or the words after it. */
function startsWithHost(text: string, scheme: string): boolean {
  const colon = text.indexOf(':');
  const rest = text.slice(colon + 1);
  if (isPinned(rest) || USUAL_PORT.test(rest) || /jdbc:oracle:\w+:@/.test(text.slice(0, colon + 20))) return true;
  const port = /^\d{1,5}(?:,[\w.-]+:\d{1,5})*/.exec(rest)?.[0];
  const isDomain = /^(?:localhost|[\w-]+(?:\.[\w-]+)+)$/.test(text.slice(0, colon));
  if (!port) return isDomain && isWebScheme(scheme) && /^\s[^@]*\s/.test(rest);
  const tail = rest.slice(port.length);
  if (startsQuery(tail) || (hasAtInPaths(scheme) && /^(?:#?\/|,[^@]*$)/.test(tail))) return true;
  if (port.length === 1) return false;
  // JDBC's properties follow a semicolon, but not with these drivers.
  if (/^(?:\/[\w.-]*)?;[a-z]{4,}=/i.test(tail) && /jdbc:(?!mysql|mariadb|postgres)\w+$/.test(scheme.slice(-30)))
    return true;
  if (isDomain && isWebScheme(scheme) && /^(?:,?\s|,[a-z\d._/-]*@)/.test(tail)) return true;
  return (isDomain && /^\/[a-z\d._/-]*@/.test(tail)) || /^(?:\/[\w./-]*)?[,:;)']?[\s"][^@]*[\s"]/.test(tail);
}

/** Whether what follows an `@` is surely the host, so that a later `@` is no part of the password. */
function endsUserInfo(text: string, scheme: string): boolean {
  const host = /^(?:[\w.-]+|\[[\da-f:]+\])(?::\d{2,5})?/i.exec(text)?.[0];
  if (!host) return false;
  const tail = text.slice(host.length);
  // A further colon may start the password of a second address.
  if (USUAL_PORT.test(text.slice(host.lastIndexOf(':') + 1)) && !tail.includes(':')) return true;
  if (startsQuery(tail) || /^[\w./-]*[\r\n]/.test(tail) || (tail.startsWith('/') && isPinned(tail))) return true;
  if (!/[.:]/.test(host)) return /^\/[\w./-]+[,:;)']?\s[^@]*\s/.test(tail);
  return (hasAtInPaths(scheme) && tail.startsWith('/')) || /^(?:\/[\w./-]*)?[,:;)']?[\s"][^@]*[\s"]/.test(tail);
}

function startsQuery(text: string): boolean {
  return /^(?:\/[\w./~%-]*)?\?[\w.-]+(?:\[\w*\])?=/.test(text);
}

/** An image's digest, or a repository's revision. */
function isPinned(text: string): boolean {
  return /^[\w./:~-]*(?:@sha\d{3}:|\.git@)/.test(text);
}

function hasAtInPaths(scheme: string): boolean {
  return isWebScheme(scheme) || /\b(?:git|ssh|svn|docker|oci|oras|npm|s3)$/i.test(scheme.slice(-7));
}

function* inQuery(text: string): Generator<Span> {
  const pairs = /([?&](?:ssl|\w{0,30}(?:store|file|key|proxy))?(?:password|passwd|pwd)=)[^&\s"]+/gi;
  for (const { 0: whole, 1: key = '', index } of text.matchAll(pairs)) yield [index + key.length, index + whole.length];
}

/** ADO.NET and ODBC part their pairs with `;`, and a value may hold spaces. libpq parts them with spaces. */
function* inConnectionString(text: string): Generator<Span> {
  const keys =
    /(^|;\s{0,8}|[,:"'\s])(?:(?:--|ssl|[\w.-]{0,30}(?:store|file|key|proxy))?(?:password|passwd|pwd)|accountkey|sharedaccesskey) *= */gi;
  const quoted =
    /(?:'(?:\\.|''|[^'\\]){0,999}'|\\"[^"]{1,999}"|"(?:""|[^"]){1,999}"|\{(?:\}\}|[^}]){0,999}\})[^;,\s"]*/y;
  const endOfPair = searcher(text, /;(?=[\s"';]|$|[\w ]{1,40}=)|[\r\n]|"(?=, ?["{[]|[}\]]*(?:\s|$)|[}\]]+,)/g);
  const endOfWord = searcher(text, /\s/g);
  const nextKey = searcher(text, /\s[\w.]{1,40} ?=/g);

  /** @param lead What stands before the key, which tells how the pairs are parted. */
  function endOfValue(lead: string, start: number): number {
    quoted.lastIndex = start;
    if (quoted.test(text)) return lead.startsWith(';') ? endOfPair(quoted.lastIndex) : quoted.lastIndex;
    const end = endOfPair(start);
    if (/^\s/.test(lead)) return text[end] === ';' ? Math.max(end, endOfWord(start)) : Math.min(end, endOfWord(start));
    return lead.startsWith(';') || text[end] === ';' ? end : Math.min(end, nextKey(start));
  }

  for (let key = keys.exec(text); key; key = keys.exec(text)) {
    const start = keys.lastIndex;
    const lead = key[1] ?? '';
    if (!lead.startsWith(';') && isNoPassword(text, start)) continue;
    const end = endOfValue(lead, start);
    if (end > start) yield [start, end];
    keys.lastIndex = end;
  }
}

/** Whether the value at `start` only looks like a password. */
function isNoPassword(text: string, start: number): boolean {
  const before = text.slice(Math.max(0, start - LOOKAHEAD), start);
  const value = text.slice(start, start + LOOKAHEAD);
  return isWorkingDirectory(before, value) || isSqlPlaceholder(before, value);
}

/** A random password may start with a slash too, but seldom goes on as `/srv/` or `/Users/` does. */
function isWorkingDirectory(before: string, value: string): boolean {
  const path = /^["']?(?:\/(?:[a-z_-]{2,15}|Users|Volumes)?(?:[/\s"']|$)|[A-Z]:\\)/;
  return /(?:^|[\s"'])PWD=$/.test(before) && path.test(value) && !/^\S*;/.test(value);
}

function isSqlPlaceholder(before: string, value: string): boolean {
  const placeholder =
    /^(?:\w+\()?(?:\$\d+|\?|%s|[:@](?:p?\d{1,2}|[a-z_]*(?:password|pwd|hash)[a-z_]*)|excluded\.\w+|null)(?:::\w+)?\)*(?:[,;]?(?:[\s"]|$)|,\w+=)/i;
  const isInSql = before.endsWith(' = ') || /\b(?:WHERE|SET|AND|OR)\s/i.test(before);
  return isInSql && placeholder.test(value);
}

/** Finds the next match from positions that only grow, and reads no part of the text twice. */
function searcher(text: string, pattern: RegExp): (from: number) => number {
  let found = -1;
  return (from) => {
    pattern.lastIndex = from;
    if (found < from) found = pattern.exec(text)?.index ?? text.length;
    return found;
  };
}
