import type { Entry } from './layer';

const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };
const NO_DOLLARS: ReadonlySet<number> = new Set();
const WINDOWS_PATH = /^(?:[a-z]:\\(?!\\)|\.{1,2}\\\w\w|\\\\[\w.-]+\\(?!\\))/i;
const AMBIGUOUS_HASH =
  'has a # that may be part of the value or the start of a comment. Put the value in single quotes, or put a space before the comment';

/** What follows the `=` of a .env line. */
export interface EnvValue extends Pick<Entry, 'text' | 'literalDollars' | 'quoted' | 'literal'> {
  /** What stands between double quotes, before its backslash escapes are decoded. */
  readonly escaped?: string;
  /** The end of the value's last line. */
  readonly end: number;
  readonly problem?: string;
  /** The opening quote, when nothing closes it. */
  readonly unclosed?: string;
}

export function lineEnd(file: string, from: number): number {
  const end = file.indexOf('\n', from);
  return end < 0 ? file.length : end;
}

/** Reads the value that starts at `start`. Only a quoted one can run past its line. */
export function readEnvValue(file: string, start: number): EnvValue {
  const end = lineEnd(file, start);
  const line = file.slice(start, end);
  const quote = line.trimStart().charAt(0);
  if (quote !== '"' && quote !== "'" && quote !== '`') return unquoted(line, end, '');

  const open = start + line.indexOf(quote) + 1;
  const close = closingQuote(file, open, quote, quote === '"');
  if (close < file.length) {
    const lastEnd = lineEnd(file, close);
    const after = file.slice(close + 1, lastEnd).trimEnd();
    // In "["#fff"]" and 'pa'#ss' the second quote may not be the closing one.
    if (after.startsWith('#') && after.endsWith(quote)) return { text: '', end: lastEnd, problem: AMBIGUOUS_HASH };
    const ends = endsValue(file, close);
    // Single quotes have no escapes, but \' is plainly not their end when more of the value follows it.
    if (quote !== '"' && file[close - 1] === '\\' && !(ends && startsStatement(file, lastEnd + 1))) {
      const later = closingQuote(file, close + 1, quote, true);
      const isEnd = later > end ? !opensValue(file, later) : !ends && file[later + 1] !== '#';
      if (isEnd && endsValue(file, later)) return quoted(file.slice(open, later), quote, lineEnd(file, later));
    }
    if (ends) return quoted(file.slice(open, close), quote, lastEnd);
    if (close < end) return unquoted(line, end, quote);
  }
  return { text: '', end, unclosed: quote };
}

function closingQuote(file: string, from: number, quote: string, escapes: boolean): number {
  let at = from;
  while (at < file.length && file[at] !== quote) at += escapes && file[at] === '\\' ? 2 : 1;
  return at;
}

/** Whether a quote stands there, with at most a comment after it. */
function endsValue(file: string, at: number): boolean {
  const after = file.slice(at + 1, lineEnd(file, at)).trimStart();
  return at < file.length && (after === '' || after.startsWith('#'));
}

/** Whether the quote at `at` is the first thing after a line's `NAME=`. */
function opensValue(file: string, at: number): boolean {
  return /^(?:export\s+)?[\w.-]+\s*=$/.test(file.slice(file.lastIndexOf('\n', at) + 1, at).trim());
}

/** Whether the line at `start` can stand by itself: blank, a comment, an assignment or a bare name. */
function startsStatement(file: string, start: number): boolean {
  return /^(?:#|$|export\s|[\w.-]+\s*[=:]|[A-Z][A-Z\d_]*$)/.test(file.slice(start, lineEnd(file, start)).trim());
}

function quoted(raw: string, quote: string, end: number): EnvValue {
  if (quote !== '"') return { text: raw, end, quoted: true, literal: true };
  return { ...decode(raw, /\\([nrt"\\$])/g, end), quoted: true, escaped: raw };
}

/** Also for a line that has text after its closing quote, such as `"Acme" <a@b.test>`. */
function unquoted(line: string, end: number, quote: string): EnvValue {
  const hash = line.indexOf('#');
  const raw = (hash < 0 ? line : line.slice(0, hash)).trim();
  if (hash >= 0) {
    const isComment = hash === 0 ? /^#\S*\s+[^\s#]/.test(line) : /\s/.test(line.charAt(hash - 1));
    const insideQuotes = quote !== '' && raw.split(quote).length % 2 === 0;
    const beforeLastQuote = quote !== '' && !raw.endsWith(quote) && line.trimEnd().endsWith(quote);
    if (!isComment || insideQuotes || beforeLastQuote) return { text: '', end, problem: AMBIGUOUS_HASH };
  }
  if (quote !== '' && raw.endsWith(quote)) {
    const [, first = '', between = ''] = raw.split(quote, 3);
    if (/[[{]/.test(first) || !/^[\s,;]+$/.test(between)) return quoted(raw.slice(1, -1), quote, end);
    return { text: '', end, problem: 'has several quoted parts. Put one pair of quotes around the whole value' };
  }
  return quote === '' || quote === '"' ? decode(raw, /\\(\$)/g, end) : { text: raw, end };
}

function decode(raw: string, escapes: RegExp, end: number): EnvValue {
  const { text, literalDollars } = unescape(raw, escapes);
  if (text !== raw && WINDOWS_PATH.test(raw)) {
    return {
      text: '',
      end,
      problem: 'is a Windows path that a backslash escape would damage. Put it in single quotes',
    };
  }
  return text.includes('$') ? { text, end, literalDollars } : { text, end };
}

/** Decodes the escapes, by default only `\$`, and gives the position of each `$` that was escaped. */
export function unescape(raw: string, escapes = /\\(\$)/g): { text: string; literalDollars: ReadonlySet<number> } {
  if (!raw.includes('\\')) return { text: raw, literalDollars: NO_DOLLARS };
  const literalDollars = new Set<number>();
  let removed = 0;
  const text = raw.replace(escapes, (_escape, char: string, at: number) => {
    if (char === '$') literalDollars.add(at - removed);
    removed++;
    return ESCAPES[char] ?? char;
  });
  return { text, literalDollars };
}
