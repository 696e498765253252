import { escapeControls } from '../../messages/lines';
import { sampleName } from './variables';

export const INDENT = '  ';

/** A map of entries and comments. With only comments under it, a key would be null, which Compose refuses. */
export function yamlMap(key: string, lines: readonly string[]): string[] {
  const isEmpty = lines.every((line) => line.startsWith(`${INDENT}#`));
  return [`${key}:${isEmpty ? ' {} # Remove the braces when you uncomment a line.' : ''}`, ...lines];
}

/** A variable in a map. Without a `text`, its value is null. */
export function yamlEntry(name: string, text: string | undefined, active: boolean): string {
  return `${INDENT}${active ? '' : '# '}${yamlKey(sampleName(name))}:${text === undefined ? '' : ` ${yamlString(text)}`}`;
}

/** Always in quotes: a YAML 1.1 reader takes a bare `on` for true and `012` for 10. */
export function yamlString(text: string): string {
  return escapeControls(JSON.stringify(text));
}

function yamlKey(name: string): string {
  // Go's reader takes even E1 for a number.
  return /^(?!(?:y|n|yes|no|on|off|true|false|null|e\d+)$)[a-z]\w*$/i.test(name) ? name : yamlString(name);
}
