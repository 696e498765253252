import { looseName } from '../../names/names';
import type { Setting } from './settings';
import { wordsOf } from './words';

const COMMENTED_OUT = /^\s*(?:export\s+)?([\w.-]+(?=\s*=)|[A-Z\d]+_\w+(?=:\s))/;
/** `### Mail ###` or `#-----`, which is about what follows and not about one variable. */
const HEADING = /^\s*(?:#|[-=*~_]{3})/;
/** A shorter comment line was ended on purpose, and not by wrapping. */
const FULL_LINE = 70;

/** A variable's help, from those of its comment lines that `isSafe` passes. */
export function helpOf({ name, above, beside }: Setting, isSafe: (line: string) => boolean): string | undefined {
  const help = [ownComments(name, above), beside === undefined ? [] : [beside]]
    .map((comment) => joinLines(comment.filter((line) => !line.includes('\ufffd') && isSafe(line))))
    .filter(Boolean)
    .reduce((first, second) => `${first}${/[^.!?:]$/.test(first) ? '.' : ''} ${second}`.trimStart(), '');
  return help || undefined;
}

/** What stands above a heading, or above another setting that is commented out, is about something else. */
function ownComments(name: string, above: readonly string[]): readonly string[] {
  const lines = above.filter((line) => COMMENTED_OUT.exec(line)?.[1] !== name);
  const isHeading = (line: string): boolean => HEADING.test(line) || isStartOf(name, line);
  return lines.slice(lines.findLastIndex((line) => isHeading(line) || COMMENTED_OUT.test(line)) + 1);
}

/** `# Postgres` above `POSTGRES_USER` heads a group of variables. */
function isStartOf(name: string, line: string): boolean {
  const words = wordsOf(name);
  return words.some((_word, count) => count > 0 && words.slice(0, count).join('') === looseName(line));
}

function joinLines(comments: readonly string[]): string {
  const lines = comments.map((line) => line.trim().replace(/\s+/g, ' ')).filter(Boolean);
  const endsSentence = (line: string, next = ''): boolean =>
    line.length < FULL_LINE && /[\w)]$/.test(line) && !line.includes('://') && /^[A-Z]/.test(next);
  return lines.map((line, index) => (endsSentence(line, lines[index + 1]) ? `${line}.` : line)).join(' ');
}
