import { showName, type Expansion } from '../expand/expander';
import type { Wording } from '../issues/finding';
import type { Entry } from '../sources/layer';
import { hasValue, type Found } from '../sources/lookup';
import type { Context } from './context';
import { entryFromFile } from './entry-from-file';
import { doubtFinding, findingFor } from './field-findings';
import type { FieldState } from './state';

/** The winner, expanded and read from its file if it names one. `undefined` when that fails. */
export function winningEntry(
  state: FieldState,
  winner: Found,
  all: readonly Found[],
  context: Context,
): Entry | undefined {
  const { name, entry, level } = winner;
  noteLosers(state, all, context);

  const expansion = context.expand(winner);
  if (expansion.failure) {
    reportFailure(state, winner, expansion.failure);
    return undefined;
  }
  const { text, tree, bare } = expansion;
  state.secret ||= expansion.secret;
  state.derived = text !== entry.text;
  const expanded =
    state.derived || tree ? { text, origin: entry.origin, masked: expansion.secret, ...(tree && { tree }) } : entry;
  const doubt = entry.doubt ?? expansion.doubt;
  if (tree ?? doubt) state.entry = { ...entry, ...(tree && { tree }), ...(doubt && { doubt }) };
  if (bare !== undefined && !state.field.options.verbatim) {
    const literal = state.from === 'config file' ? 'write \\$ for a literal $' : 'use single quotes';
    const say: Wording = (show) => {
      const shown = showName(show, bare) ?? 'NAME';
      return `${name} (${entry.origin}) holds $${shown}, which stays as it is. Write \${${shown}} to expand it, or ${literal}`;
    };
    // Among other text it may be meant for a shell, as in `echo $HOME`.
    state.findings.push(doubtFinding(state, { say, mayBeMeant: entry.text !== `$${bare}` }));
  }
  if (!state.field.fromFile) return expanded;

  const twin = all.find((other) => other.level === level && other.name === `${name}_FILE` && hasValue(other.entry));
  if (twin && (hasValue(entry) || state.field.options.allowEmpty)) {
    fail(state, () => `${name} (${entry.origin}) and ${twin.name} (${twin.entry.origin}) are both set. Keep one`);
    return undefined;
  }
  if (state.field.names.includes(name) || text === '') return expanded;
  const fromFile = entryFromFile(text, context.files);
  if (typeof fromFile === 'function') {
    fail(state, (show) => `${name} (${entry.origin}) ${fromFile(show)}`);
    return undefined;
  }
  state.name = name.slice(0, -'_FILE'.length);
  state.entry = fromFile;
  state.from = undefined;
  state.origin = fromFile.origin;
  return fromFile;
}

function noteLosers(state: FieldState, all: readonly Found[], { secrets, references }: Context): void {
  const { variable, names, deprecatedNames } = state.field;
  const overrode: string[] = [];
  for (const found of all) {
    const { name, entry } = found;
    const wins = found === all[0];
    for (let lost = wins ? entry.previous : entry; lost; lost = lost.previous) {
      overrode.push(lost.origin);
      const isSecret = (state.secret || lost.masked) && names.includes(name) && !references?.has(lost.text);
      if (isSecret) secrets.add(lost.text);
    }
    if (hasValue(entry) && deprecatedNames.some((old) => name === old || name === `${old}_FILE`)) {
      const advice = wins
        ? `Rename it to ${variable}${deprecatedNames.includes(name) ? '' : '_FILE'}`
        : `It is not used here, so remove it`;
      const finding = findingFor(state, 'deprecated', () => `${name} (${entry.origin}) is deprecated. ${advice}`);
      state.findings.push({ ...finding, variable: name, origin: entry.origin, warning: true });
    }
  }
  state.overrode = overrode;
}

function reportFailure(
  state: FieldState,
  winner: Found,
  { at, problem, secret, lacks }: NonNullable<Expansion['failure']>,
): void {
  if (!problem) return;
  state.secret ||= secret;
  state.unresolved = secret || at.name.endsWith('_FILE');
  const through = at.entry === winner.entry ? '' : ` uses ${at.name} (${at.entry.origin}), which`;
  const say: Wording = (show) => `${winner.name} (${winner.entry.origin})${through} ${problem.say(show)}`;
  const blames = [through ? at.name : undefined, lacks].filter((name) => name !== undefined);
  state.findings.push({ ...findingFor(state, problem.kind, say), blames, standsFor: blames });
}

function fail(state: FieldState, say: Wording): void {
  state.findings.push(findingFor(state, 'source', say));
}
