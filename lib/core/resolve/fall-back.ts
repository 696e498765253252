import type { Field } from '../declare/plan';
import type { Default } from '../declare/shape';
import type { Wording } from '../issues/finding';
import type { Context } from './context';
import { fileVariable } from './field-entry';
import { missingFinding, reasonFor, thrownFinding } from './field-findings';
import { attempt, checkValue, readEntry } from './read-entry';
import type { FieldState } from './state';

/** Settles a field that no source gives a value: it has a default, or it is unset, or it is missing. */
export function fallBack(state: FieldState, initial: unknown, excusable: boolean, context: Context): void {
  const { field } = state;
  const chosen = field.defaults.find((candidate) => !candidate.in || candidate.in.includes(context.stage()));
  if (!chosen && field.options.defaultFrom) {
    context.questions.set(state, {
      option: 'defaultFrom',
      ask: field.options.defaultFrom,
      answer(value, read) {
        state.derived = true;
        state.secret ||= read.some(({ secret }) => secret);
        // No compiler has checked its type, so null is no value for a required field.
        if (!applyDefault(state, field.optional ? value : (value ?? undefined), context))
          doWithout(state, excusable, context);
      },
    });
    return;
  }
  let value: unknown;
  try {
    value = chosen && defaultValue(field, chosen, initial, context);
  } catch (thrown) {
    state.origin = 'default';
    state.findings.push(thrownFinding(state, () => `${field.variable} is not set, and its default`, thrown));
    return;
  }
  if (!applyDefault(state, value, context)) doWithout(state, excusable, context);
}

function defaultValue(field: Field, chosen: Default, initial: unknown, { defaults }: Context): unknown {
  if (!chosen.initialiser && typeof chosen.value !== 'function') return chosen.value;
  const id = `${field.path}#${field.defaults.indexOf(chosen)}`;
  const value = defaults.get(id) ?? (chosen.initialiser ? initial : (chosen.value as () => unknown)());
  defaults.set(id, value);
  return value;
}

function applyDefault(state: FieldState, value: unknown, context: Context): boolean {
  const { field } = state;
  const { whenUnset } = field.reader.spec;
  if (value === undefined && !whenUnset) return false;
  state.name = field.variable;
  state.entry = undefined;
  state.origin = 'default';
  if (typeof value === 'string' && field.secret && context.references?.has(value))
    return readEntry(state, { text: value, origin: 'default' }, context);
  state.value = value;
  if (state.secret && typeof value === 'string') context.secrets.add(value);
  if (value === undefined) attempt(state, 'invalid', () => whenUnset?.());
  else checkValue(state, value);
  return true;
}

function doWithout(state: FieldState, excusable: boolean, context: Context): void {
  const { optional, options } = state.field;
  if (options.requiredWhen) {
    context.questions.set(state, {
      option: 'requiredWhen',
      ask: options.requiredWhen,
      answer(required, read) {
        if (required) markMissing(state, excusable, context, reasonFor('It is required', read, context.secrets));
        else state.status = 'unset';
      },
    });
  } else if (optional) state.status = 'unset';
  else markMissing(state, excusable, context, []);
}

function markMissing(state: FieldState, excusable: boolean, context: Context, hints: Wording[]): void {
  const { field } = state;
  const refused = context.refused.get(field.path);
  if (refused) {
    // Nothing can take the place of a lenient field's bad value, so that stays a problem.
    Object.assign(state, refused, { status: 'failed' });
    return;
  }
  const others = field.names.slice(1).filter((name) => !field.deprecatedNames.includes(name));
  const file = fileVariable(field, field.variable, context);
  state.findings.push(missingFinding(state, file ? [...others, file] : others, context.stage(), hints));
  state.status = excusable || field.rules?.conditions.length ? 'missing' : 'failed';
}
