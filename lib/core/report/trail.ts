import { escapeControls } from '../../text/escape-controls';
import type { Secrets } from '../../text/secrets';
import type { Layer } from '../sources/layer';

const MAX_NAMES = 8;

/** The last lines of a report in which something is missing: where the load looked. */
export function trailOf(layers: readonly Layer[], secrets: Secrets): string {
  const namesOf = (chosen: readonly Layer[]): string[] => [...new Set(chosen.flatMap(({ name }) => name ?? []))];
  const read = namesOf(layers.filter(({ absent, failed }) => !absent && !failed));
  const absent = namesOf(layers.filter(({ absent }) => absent));
  const lines = [`Sources read: ${listOf(read)}.`];
  if (absent.length > 0) {
    const paths = process.getBuiltinModule('node:path');
    const from = absent.every((path) => paths.isAbsolute(path)) ? '' : ` from ${process.cwd()}`;
    lines.push(`Looked for${from}, and not found: ${listOf(absent)}.`);
  }
  return lines.map((line) => escapeControls(secrets.scrub(line))).join('\n');
}

function listOf(names: readonly string[]): string {
  const more = names.length - MAX_NAMES;
  return names.slice(0, MAX_NAMES).join(', ') + (more > 0 ? ` and ${more} more` : '');
}
