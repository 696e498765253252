import type { Entry } from './layer';

const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };
const WINDOWS_PATH = /^(?:[a-z]:\\(?!\\)|\.{1,2}\\\w\w|\\\\[\w.-]+\\(?!\\))/i;
const AMBIGUOUS_HASH =
  'has a # that may be part of the value or the start of a comment. Put the value in single quotes, or put a space before the comment';

/** What follows the `=` of a .env line. */
export interface EnvValue extends Pick<Entry, 'text' | 'literalDollars'> {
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
  let close = open;
  while (close < file.length && file[close] !== quote) close += quote === '"' && file[close] === '\\' ? 2 : 1;
  if (close < file.length) {
    const lastEnd = lineEnd(file, close);
    const after = file.slice(close + 1, lastEnd).trim();
    // In "["#fff"]" and 'pa'#ss' the second quote may not be the closing one.
    if (file[close + 1] === '#' && after.endsWith(quote)) return { text: '', end: lastEnd, problem: AMBIGUOUS_HASH };
    if (after === '' || after.startsWith('#')) return quoted(file.slice(open, close), quote, lastEnd);
    if (close < end) return unquoted(line, end, quote);
  }
  return { text: '', end, unclosed: quote };
}

function quoted(raw: string, quote: string, end: number): EnvValue {
  return quote === '"' ? decode(raw, /\\([nrt"\\$])/g, end) : { text: raw, end };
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
  const literalDollars = new Set<number>();
  let removed = 0;
  const text = raw.replace(escapes, (_escape, char: string, at: number) => {
    if (char === '$') literalDollars.add(at - removed);
    removed++;
    return ESCAPES[char] ?? char;
  });
  if (removed > 0 && WINDOWS_PATH.test(raw)) {
    return {
      text: '',
      end,
      problem: 'is a Windows path that a backslash escape would damage. Put it in single quotes',
    };
  }
  return text.includes('$') ? { text, end, literalDollars } : { text, end };
}
