import { structuredPatch, type StructuredPatchHunk } from 'diff';
import { escapeControls } from '../../messages/lines';
import { paint, type Screen, type Style } from '../terminal/screen';

interface Change {
  readonly path: string;
  readonly before: string;
  readonly after: string;
  /** Gives the lines of `before` as they are shown when `after` lacks them. */
  readonly mask: (lines: string[]) => string[];
}

const CONTEXT = 2;
/** With more changed lines than this, the search for a short diff takes too long, and the whole file is shown as replaced. */
const MAX_CHANGED_LINES = 2000;
const STYLES: Record<string, Style | undefined> = { '-': 'red', '+': 'green' };

/** A unified diff. */
export function formatDiff({ path, before, after, mask }: Change, screen: Screen): string {
  const masked = mask(before.split('\n'));
  const output = [`--- ${path}`, `+++ ${path} (generated)`].map((line) => paint(screen, 'bold', line));
  for (const { oldStart, oldLines, newStart, newLines, lines } of hunksOf(before, after)) {
    output.push(paint(screen, 'dim', `@@ -${range(oldStart, oldLines)} +${range(newStart, newLines)} @@`));
    let oldIndex = oldStart - 1;
    for (const line of lines) {
      const sign = line.charAt(0);
      output.push(paint(screen, STYLES[sign], escapeControls(sign === '-' ? `-${masked[oldIndex]}` : line)));
      if (sign === '-' || sign === ' ') oldIndex++;
    }
  }
  return `${output.join('\n')}\n`;
}

function hunksOf(before: string, after: string): StructuredPatchHunk[] {
  const patch = structuredPatch('', '', before, after, '', '', { context: CONTEXT, maxEditLength: MAX_CHANGED_LINES });
  if (patch) return patch.hunks;
  const [removed, added] = [signedLines('-', before), signedLines('+', after)];
  return [
    { oldStart: 1, oldLines: removed.length, newStart: 1, newLines: added.length, lines: [...removed, ...added] },
  ];
}

function signedLines(sign: string, text: string): string[] {
  return text === ''
    ? []
    : text
        .replace(/\n$/, '')
        .split('\n')
        .map((line) => sign + line);
}

/** An empty range is named by the line before it. */
function range(start: number, count: number): string {
  return `${count === 0 ? start - 1 : start},${count}`;
}
