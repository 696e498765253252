import { escapeControls } from '../../messages/lines';
import { paint, type Screen, type Style } from './screen';

export interface Row {
  readonly cells: readonly string[];
  readonly style?: Style | undefined;
}

const GAP = '  ';
const NARROWEST = 8;
/** In a pipe, one long value must not push every other row's last columns out of sight. */
const WIDEST_PADDING = 60;
const BREAKS = [/[ ,][^ ,]*$/, /[/_@.-][^/_@.-]*$/];
const DOUBLE_WIDTH = /[\p{Emoji_Presentation}\p{sc=Han}\p{sc=Hangul}\u3000-\u30ff\uff01-\uff60]/u;

/** Aligned columns. On a terminal the widest ones give way, and their text goes on below. Nothing is cut. */
export function formatTable(header: readonly string[], body: readonly Row[], screen: Screen): string {
  const rows = [{ cells: header, style: 'bold' as const }, ...body].map(({ cells, style }) => ({
    cells: cells.map(escapeControls),
    style,
  }));
  const natural = header.map((_, column) =>
    rows.reduce((widest, { cells }) => Math.max(widest, widthOf(cells[column] as string)), 0),
  );
  const { columns } = screen;
  const widths = columns ? shrink(natural, columns) : natural.map((width) => Math.min(width, WIDEST_PADDING));
  const lines = rows.flatMap(({ cells, style }) => {
    const pieces = cells.map((cell, column) => (columns ? breakUp(cell, widths[column] as number) : [cell]));
    return Array.from({ length: Math.max(...pieces.map(({ length }) => length)) }, (_, line) => {
      const padded = widths.map((width, column) => pad(pieces[column]?.[line] ?? '', width));
      return `${paint(screen, style, padded.join(GAP).trimEnd())}\n`;
    });
  });
  return lines.join('');
}

/** The first column is what people search for, so it gives way only when it is twice as wide as any other. */
function shrink(natural: readonly number[], columns: number): number[] {
  const widths = natural.map((width) => Math.min(width, columns));
  let excess = widths.reduce((sum, width) => sum + width + GAP.length, -GAP.length - columns);
  for (; excess > 0; excess--) {
    const claims = widths.map((width, column) => (width <= NARROWEST ? 0 : column === 0 ? width / 2 : width));
    const widest = Math.max(...claims);
    if (widest === 0) break;
    (widths[claims.indexOf(widest)] as number)--;
  }
  return widths;
}

/** Breaks after a space or a separator where there is one in the second half of the line. */
function breakUp(text: string, width: number): string[] {
  const pieces: string[] = [];
  let piece = '';
  for (const char of text) {
    if (widthOf(piece + char) > width) {
      const end = BREAKS.map((pattern) => piece.search(pattern) + 1).find((at) => at > width / 2) ?? piece.length;
      pieces.push(piece.slice(0, end));
      piece = piece.slice(end);
    }
    piece += char;
  }
  return [...pieces, piece];
}

function pad(text: string, width: number): string {
  return text + ' '.repeat(Math.max(0, width - widthOf(text)));
}

function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  let width = 0;
  for (const char of text) width += /\p{Mn}/u.test(char) ? 0 : DOUBLE_WIDTH.test(char) ? 2 : 1;
  return width;
}
