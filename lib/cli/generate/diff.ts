import { escapeControls } from '../../text/escape-controls';
import { paint, type Screen } from '../terminal/screen';

interface Change {
  readonly path: string;
  readonly before: string;
  readonly after: string;
  /** Gives the lines of `before` as they are shown when `after` lacks them. */
  readonly mask: (lines: string[]) => string[];
}

interface Line {
  readonly sign: ' ' | '-' | '+';
  readonly text: string;
  /** How many lines of each side come before it. */
  readonly before: number;
  readonly after: number;
}

const CONTEXT = 2;
/** Past this, all from the first difference on may be shown as replaced. */
const MAX_CELLS = 16_000_000;
const STYLES = { ' ': undefined, '-': 'red', '+': 'green' } as const;

/** A unified diff. */
export function formatDiff({ path, before, after, mask }: Change, screen: Screen): string {
  const lines = align(linesOf(before), linesOf(after));
  const masked = mask(before.split('\n'));
  const output = [`--- ${path}`, `+++ ${path} (generated)`].map((line) => paint(screen, 'bold', line));
  for (const hunk of hunksOf(lines)) {
    output.push(paint(screen, 'dim', `@@ -${range(hunk, 'before', '+')} +${range(hunk, 'after', '-')} @@`));
    for (const { sign, text, before: index } of hunk) {
      const bare = text.replace(/\n$/, '');
      output.push(paint(screen, STYLES[sign], sign + escapeControls(sign === '-' ? (masked[index] as string) : bare)));
      if (bare === text) output.push('\\ No newline at end of file');
    }
  }
  return `${output.join('\n')}\n`;
}

function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

function align(old: readonly string[], next: readonly string[]): Line[] {
  const lines: Line[] = [];
  const common = commonLengths(old, next);
  for (let before = 0, after = 0; before < old.length || after < next.length;) {
    const at = { before, after };
    if (old[before] === next[after]) {
      lines.push({ sign: ' ', text: old[before++] as string, ...at });
      after++;
    } else if (
      after === next.length ||
      (before < old.length && common(before + 1, after) >= common(before, after + 1))
    ) {
      lines.push({ sign: '-', text: old[before++] as string, ...at });
    } else lines.push({ sign: '+', text: next[after++] as string, ...at });
  }
  return lines;
}

/** The length of the longest common subsequence of the two sides, from a line of each on. */
function commonLengths(old: readonly string[], next: readonly string[]): (before: number, after: number) => number {
  const width = next.length + 1;
  if (old.length * width > MAX_CELLS) return () => 0;
  const table = new Uint16Array(old.length * width);
  const common = (before: number, after: number): number => table[before * width + after] ?? 0;
  for (let before = old.length - 1; before >= 0; before--) {
    for (let after = next.length - 1; after >= 0; after--) {
      table[before * width + after] =
        old[before] === next[after]
          ? common(before + 1, after + 1) + 1
          : Math.max(common(before + 1, after), common(before, after + 1));
    }
  }
  return common;
}

function hunksOf(lines: readonly Line[]): Line[][] {
  const hunks: Line[][] = [];
  let last = -Infinity;
  lines.forEach((line, index) => {
    if (lines.slice(Math.max(0, index - CONTEXT), index + CONTEXT + 1).every(({ sign }) => sign === ' ')) return;
    if (index > last + 1) hunks.push([]);
    hunks.at(-1)?.push(line);
    last = index;
  });
  return hunks;
}

function range(hunk: readonly Line[], side: 'before' | 'after', otherSign: Line['sign']): string {
  const count = hunk.filter(({ sign }) => sign !== otherSign).length;
  return `${(hunk[0] as Line)[side] + Math.min(count, 1)},${count}`;
}
