import type { Field } from '../declare/plan';
import { isLiteral } from '../sources/lookup';
import type { Context } from './context';
import { fallBack } from './fall-back';
import { entriesFor } from './field-entry';
import { leniently } from './lenient';
import { readEntry } from './read-entry';
import type { FieldState } from './state';
import { winningEntry } from './winning-entry';

/** Shared, since a load may have 400,000 fields. */
const NOTHING: readonly string[] = [];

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
    entry: undefined,
    from: undefined,
    text: undefined,
    origin: undefined,
    overrode: NOTHING,
    secret: field.secret,
    derived: false,
    unresolved: false,
  };
  const refused = field.lenient ? context.refused.get(field.path) : undefined;
  const all = refused ? [] : entriesFor(field, context);
  const winner = all[0];
  if (refused) {
    state.findings = leniently(refused, state);
    state.overrode = [refused.origin as string, ...refused.overrode];
  } else if (winner) {
    state.name = winner.name;
    state.entry = winner.entry;
    state.from = context.layers[winner.level]?.kind;
    state.origin = winner.entry.origin;
    state.secret ||= winner.entry.masked === true;
    const alone = all.length === 1 && winner.name === field.variable && !winner.entry.previous;
    const entry = alone && isLiteral(winner.entry) ? winner.entry : winningEntry(state, winner, all, context);
    if (!entry || readEntry(state, entry, context)) return state;
  } else if (context.layers.some((layer) => layer.failed)) {
    // A source that failed may hold the value, so neither a default nor its absence is judged.
    return state;
  }
  fallBack(state, initial, excusable, context);
  return state;
}
