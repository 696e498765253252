import { mapPlainData } from '../../data/plain-data';
import type { Field } from '../declare/plan';
import type { Default } from '../declare/shape';
import type { IssueKind } from '../issues/issue';
import { asRefusal } from '../read/refusal';
import { isLiteral } from '../sources/lookup';
import type { Context } from './context';
import { entriesFor, fileVariable } from './field-entry';
import { missingFinding, refusedFinding, thrownFinding } from './field-findings';
import type { FieldState } from './state';
import { winningEntry } from './winning-entry';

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
  const winner = all[0];
  if (winner) {
    state.name = winner.name;
    state.origin = winner.entry.origin;
    const alone = all.length === 1 && winner.name === field.variable && !winner.entry.previous;
    const entry = alone && isLiteral(winner.entry) ? winner.entry : winningEntry(state, winner, all, context);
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
  // A source that failed may hold the value, so neither a default nor its absence is judged.
  if (!winner && context.layers.some((layer) => layer.failed)) return state;
  if (!applyDefault(state, initial, context)) markMissing(state, excusable, context);
  return state;
}

function applyDefault(state: FieldState, initial: unknown, context: Context): boolean {
  const { field } = state;
  const { whenUnset } = field.reader.spec;
  const chosen = field.defaults.find((candidate) => !candidate.in || candidate.in.includes(context.stage()));
  if (!chosen && !whenUnset) return false;
  let value: unknown;
  try {
    value = chosen && defaultValue(field, chosen, initial, context);
  } catch (thrown) {
    state.origin = 'default';
    state.findings.push(thrownFinding(state, () => `${field.variable} is not set, and its default`, thrown));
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

function defaultValue(field: Field, chosen: Default, initial: unknown, { options: { defaults } }: Context): unknown {
  if (!chosen.initialiser && typeof chosen.value !== 'function') return chosen.value;
  const id = `${field.path}#${field.defaults.indexOf(chosen)}`;
  const value = defaults?.get(id) ?? (chosen.initialiser ? initial : (chosen.value as () => unknown)());
  defaults?.set(id, value);
  return value;
}

function markMissing(state: FieldState, excusable: boolean, context: Context): void {
  const { field } = state;
  if (field.optional) state.status = 'unset';
  else {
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
