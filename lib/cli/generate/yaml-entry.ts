import { escapeControls } from '../../text/escape-controls';
import { commentsFor, sampleName, type Variable } from './variables';

const INDENT = '  ';

/** A variable in a YAML map, under its comments. Without a `text`, its value is null. */
export function yamlEntry(variable: Variable, text: string | undefined, active: boolean): string[] {
  const entry = `${yamlKey(sampleName(variable.name))}:${text === undefined ? '' : ` ${yamlString(text)}`}`;
  return [...commentsFor(variable, INDENT), `${INDENT}${active ? '' : '# '}${entry}`];
}

/** Always in quotes: a YAML 1.1 reader takes a bare `on` for true and `012` for 10. */
export function yamlString(text: string): string {
  return escapeControls(JSON.stringify(text));
}

function yamlKey(name: string): string {
  // Go's reader takes even E1 for a number.
  return /^(?!(?:y|n|yes|no|on|off|true|false|null|e\d+)$)[a-z]\w*$/i.test(name) ? name : yamlString(name);
}
