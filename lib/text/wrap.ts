import { escapeControls } from './escape-controls';

/** Breaks lines at spaces. A word longer than the width stays whole. */
export function wrap(text: string, width: number): string[] {
  return text.split(/\r?\n/).flatMap((paragraph) => {
    const [first = '', ...words] = escapeControls(paragraph).split(' ');
    const lines = [first];
    for (const word of words) {
      const last = lines.pop() as string;
      lines.push(
        ...(last.length + word.length < width || last.trim() === '' ? [`${last} ${word}`] : [last.trimEnd(), word]),
      );
    }
    return lines;
  });
}
