import { escapeControls } from '../../messages/lines';

/** Indented JSON. The controls that `JSON.stringify` lets through are escaped too, for a terminal's sake. */
export function toJson(value: unknown): string {
  return `${JSON.stringify(value, undefined, 2).split('\n').map(escapeControls).join('\n')}\n`;
}
