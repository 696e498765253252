import { CommandError } from '../result';
import { END, START } from './markdown';

/** Puts a block in the place of the marked one. Markers in a code fence are only examples. */
export function replaceBlock(path: string, document: string, block: string): string {
  if (document.trim() === '') return block;
  const markers: { marker: string; at: number }[] = [];
  let fence: string | undefined;
  for (const { 0: line, index } of document.matchAll(/^.+$/gm)) {
    const ticks = /^\s*(`{3,}(?!.*`)|~{3,})/.exec(line)?.[1];
    if (fence) fence = ticks?.startsWith(fence) && line.trim() === ticks ? undefined : fence;
    else if (ticks) fence = ticks;
    else {
      // The document is read byte for byte, so a byte-order mark is three characters.
      const marker = line.replace(/^\xef\xbb\xbf/, '').trim();
      if (marker === START || marker === END) markers.push({ marker, at: index + line.indexOf(marker) });
    }
  }
  const [start, end] = markers;
  if (markers.length === 2 && start?.marker === START && end?.marker === END) {
    return document.slice(0, start.at) + block.trimEnd() + document.slice(end.at + END.length);
  }
  throw new CommandError(
    `${path} has no single marked block, so it is left as it is.`,
    'Put these two lines, once, where the table belongs:',
    `  ${START}`,
    `  ${END}`,
  );
}
