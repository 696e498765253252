import type { Field } from '../declare/plan';
import type { Default } from '../declare/shape';
import type { Wording } from '../issues/finding';
import type { IssueKind } from '../issues/issue';
import { mapPlainData } from '../read/plain-data';
import { asRefusal } from '../read/refusal';
import type { Entry } from '../sources/layer';
import type { Context } from './context';
import { showName, type Expansion } from './expander';
import { entriesFor, entryFromFile, fileVariable } from './field-entry';
import { findingFor, missingFinding, refusedFinding } from './field-findings';
import { hasValue, type Found } from './lookup';
import type { FieldState } from './state';

/**
 * Finds a field's text and reads it, or falls back on its default.
 *
 * @param initial The property's value on a new instance.
 * @param excusable A `@ValidateIf` on the field or above it may excuse a missing value.
 */
export function resolveField(field: Field, initial: unknown, excusable: boolean, context: Context): FieldState {
  const state: FieldState = {
    kind: 'field',
    field,
    status: 'failed',
    findings: [],
    value: undefined,
    name: field.variable,
    text: undefined,
    origin: undefined,
    overrode: [],
    secret: field.secret,
    derived: false,
  };
  const all = entriesFor(field, context);
  if (all[0]) {
    const entry = winningEntry(state, all[0], all, context);
    if (!entry) return state;
    const { text, typed, tree } = entry;
    const { spec } = field.reader;
    if (typed || field.options.allowEmpty || (spec.verbatim ? text : text.trim()) !== '') {
      state.text = text;
      if (state.secret) context.secrets.add(text);
      if (typed) attempt(state, 'invalid', () => checked(field, typed.value));
      else attempt(state, 'unreadable', () => spec.read(tree ?? text));
      return state;
    }
  }
  if (!applyDefault(state, initial, context)) markMissing(state, excusable, context);
  return state;
}

/** The winner, expanded and read from its file if it names one. `undefined` when that fails. */
function winningEntry(state: FieldState, winner: Found, all: readonly Found[], context: Context): Entry | undefined {
  const { name, entry, level } = winner;
  state.name = name;
  state.origin = entry.origin;
  if (all.length > 1 || entry.previous || state.field.deprecatedNames.length > 0) noteLosers(state, all);

  const expansion = context.expand(winner);
  if (expansion.failure) {
    reportFailure(state, winner, expansion.failure);
    return undefined;
  }
  const { text, bare } = expansion;
  state.secret ||= expansion.secret;
  state.derived = text !== entry.text;
  if (bare !== undefined) {
    warn(state, 'source', (show) => {
      const shown = showName(show, bare) ?? 'NAME';
      return `${name} (${entry.origin}) holds $${shown}, which stays as it is. Write \${${shown}} to expand it, or use single quotes`;
    });
  }
  if (!state.field.secret) return state.derived ? { text, origin: entry.origin } : entry;

  const twin = all.find((other) => other.level === level && other.name === `${name}_FILE` && hasValue(other.entry));
  if (twin && hasValue(entry)) {
    fail(
      state,
      'source',
      () => `${name} (${entry.origin}) and ${twin.name} (${twin.entry.origin}) are both set. Keep one`,
    );
    return undefined;
  }
  if (state.field.names.includes(name) || text === '') return state.derived ? { text, origin: entry.origin } : entry;
  const fromFile = entryFromFile(text, context);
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

function applyDefault(state: FieldState, initial: unknown, context: Context): boolean {
  const { field } = state;
  const { whenUnset } = field.reader.spec;
  const chosen = field.defaults.find((candidate) => !candidate.in || candidate.in.includes(context.stage() ?? ''));
  if (!chosen && !whenUnset) return false;
  let value: unknown;
  try {
    value = chosen && defaultValue(field, chosen, initial, context);
  } catch (thrown) {
    const { reason } = asRefusal(thrown);
    state.origin = 'default';
    fail(state, 'invalid', (show) =>
      [`${field.variable} is not set, and its default threw`, reason(show)].filter(Boolean).join(': '),
    );
    return true;
  }
  if (value === undefined && !whenUnset) return false;
  state.name = field.variable;
  state.origin = 'default';
  state.value = value;
  if (state.secret && typeof value === 'string') context.secrets.add(value);
  attempt(state, 'invalid', () => (value === undefined ? whenUnset?.() : checked(field, value)));
  return true;
}

function defaultValue(field: Field, chosen: Default, initial: unknown, { defaults }: Context): unknown {
  if (!chosen.initialiser && typeof chosen.value !== 'function') return chosen.value;
  const id = `${field.path}#${field.defaults.indexOf(chosen)}`;
  const value = defaults?.get(id) ?? (chosen.initialiser ? initial : (chosen.value as () => unknown)());
  defaults?.set(id, value);
  return value;
}

function markMissing(state: FieldState, excusable: boolean, context: Context): void {
  const { field } = state;
  if (field.optional) state.status = 'unset';
  else if (state.origin !== undefined || !context.layers.some((layer) => layer.failed)) {
    const others = field.names.slice(1).filter((name) => !field.deprecatedNames.includes(name));
    const file = fileVariable(field, field.variable, context);
    state.findings.push(missingFinding(state, file ? [...others, file] : others, context.stage()));
    state.status = excusable || field.rules?.conditions.length ? 'missing' : 'failed';
  }
}

/** Copied, because the load freezes what it holds, and the original is the user's. */
function checked(field: Field, value: unknown): unknown {
  return value === null ? null : mapPlainData(field.reader.spec.check(value));
}

function attempt(state: FieldState, kind: IssueKind, produce: () => unknown): void {
  try {
    state.value = produce();
    state.status = 'set';
  } catch (thrown) {
    state.findings.push(refusedFinding(state, kind, asRefusal(thrown)));
  }
}

function fail(state: FieldState, kind: IssueKind, say: Wording): void {
  state.findings.push(findingFor(state, kind, say));
}

function warn(state: FieldState, kind: IssueKind, say: Wording): void {
  state.findings.push({ ...findingFor(state, kind, say), warning: true });
}
