import { showName, type Expansion } from '../expand/expander';
import type { Wording } from '../issues/finding';
import type { IssueKind } from '../issues/issue';
import type { Entry } from '../sources/layer';
import { hasValue, type Found } from '../sources/lookup';
import type { Context } from './context';
import { entryFromFile } from './entry-from-file';
import { findingFor } from './field-findings';
import type { FieldState } from './state';

/** The winner, expanded and read from its file if it names one. `undefined` when that fails. */
export function winningEntry(
  state: FieldState,
  winner: Found,
  all: readonly Found[],
  context: Context,
): Entry | undefined {
  const { name, entry, level } = winner;
  noteLosers(state, all);

  const expansion = context.expand(winner);
  if (expansion.failure) {
    reportFailure(state, winner, expansion.failure);
    return undefined;
  }
  const { text, bare } = expansion;
  state.secret ||= expansion.secret;
  state.derived = text !== entry.text;
  if (bare !== undefined) {
    const say: Wording = (show) => {
      const shown = showName(show, bare) ?? 'NAME';
      return `${name} (${entry.origin}) holds $${shown}, which stays as it is. Write \${${shown}} to expand it, or use single quotes`;
    };
    state.findings.push({ ...findingFor(state, 'source', say), warning: true });
  }
  if (!state.field.fromFile) return state.derived ? { text, origin: entry.origin } : entry;

  const twin = all.find((other) => other.level === level && other.name === `${name}_FILE` && hasValue(other.entry));
  if (twin && (hasValue(entry) || state.field.options.allowEmpty)) {
    fail(
      state,
      'source',
      () => `${name} (${entry.origin}) and ${twin.name} (${twin.entry.origin}) are both set. Keep one`,
    );
    return undefined;
  }
  if (state.field.names.includes(name) || text === '') return state.derived ? { text, origin: entry.origin } : entry;
  const fromFile = entryFromFile(text, context.files);
  if (typeof fromFile === 'function') {
    fail(state, 'source', (show) => `${name} (${entry.origin}) ${fromFile(show)}`);
    return undefined;
  }
  state.name = name.slice(0, -'_FILE'.length);
  state.origin = fromFile.origin;
  return fromFile;
}

function noteLosers(state: FieldState, all: readonly Found[]): void {
  const { variable, deprecatedNames } = state.field;
  for (const found of all) {
    const { name, entry } = found;
    const wins = found === all[0];
    for (let lost = wins ? entry.previous : entry; lost; lost = lost.previous) state.overrode.push(lost.origin);
    if (hasValue(entry) && deprecatedNames.some((old) => name === old || name === `${old}_FILE`)) {
      const advice = wins
        ? `Rename it to ${variable}${deprecatedNames.includes(name) ? '' : '_FILE'}`
        : `It is not used here, so remove it`;
      const finding = findingFor(state, 'deprecated', () => `${name} (${entry.origin}) is deprecated. ${advice}`);
      state.findings.push({ ...finding, variable: name, origin: entry.origin, warning: true });
    }
  }
}

function reportFailure(
  state: FieldState,
  winner: Found,
  { at, problem, secret }: NonNullable<Expansion['failure']>,
): void {
  if (!problem) return;
  state.secret ||= secret;
  const through = at.entry === winner.entry ? '' : ` uses ${at.name} (${at.entry.origin}), which`;
  fail(state, problem.kind, (show) => `${winner.name} (${winner.entry.origin})${through} ${problem.say(show)}`);
}

function fail(state: FieldState, kind: IssueKind, say: Wording): void {
  state.findings.push(findingFor(state, kind, say));
}
