import { isPlainObject, setOwn } from '../../data/plain-data';
import type { Shape } from '../declare/shape';
import { ConfigDefinitionError } from '../issues/definition-error';
import { asAdvice, type Wording } from '../issues/finding';
import { synchronous } from '../read/refusal';
import { findingFor, subjectOf, thrownFinding } from '../resolve/field-findings';
import { declarationOf, isStored, pathOf, type State } from '../resolve/state';
import { BLOCKED } from './blocked';
import { transformInto } from './transform';

type Values = Record<string, unknown>;

const ALREADY_READ = 'A @Transform is given the value after it is read, and not its text';

export function reportThrow(state: State, thrown: unknown): void {
  if (thrown === BLOCKED) return;
  const finding = thrownFinding(state, (show) => `${subjectOf(state, show)}, and its @Transform`, thrown);
  const typed = state.kind === 'field' && typeof state.value !== 'string';
  if (typed && (thrown as Partial<Error> | undefined)?.name === 'TypeError') finding.hints?.push(() => ALREADY_READ);
  state.findings.push(finding);
}

/**
 * Judges the result of a member's `@Transform` or `@Type`, and adds any finding to the state.
 * It is true when the member has lost its value by a mistake, and so has failed.
 *
 * @param excusable A `@ValidateIf` may yet take the issue away, which leaves any warning.
 */
export function isLost(state: State, instance: Values, shape: Shape, values: Values, excusable: boolean): boolean {
  const { key, place } = declarationOf(state);
  const result = instance[key];
  const given = values[key];
  function resultFor(value: unknown): unknown {
    const probe = Object.create(values) as Values;
    const made: Values = {};
    setOwn(probe, key, value);
    transformInto(shape, made, probe, [key], () => undefined);
    return made[key];
  }

  synchronous(result, `The @Transform on ${place}`);
  const text = state.kind === 'field' ? state.text : undefined;
  if (typeof given === 'boolean') refuseTextTest(resultFor, text, place);
  const failure = failureIn(result);
  const nothing = failure ?? fallbackIn(result);
  if (!nothing) return false;
  const hints = state.kind === 'field' && typeof given !== 'string' ? [(): string => ALREADY_READ] : [];
  // A copy, as a field that is excused counts as unset by the time that this is worded.
  const asGiven = { ...state };
  const say: Wording = (show) =>
    `${subjectOf(asGiven, show)}${state.kind === 'field' ? '' : ' was built'}, but its @Transform or @Type made it ${nothing}`;
  const finding = findingFor(state, 'invalid', say, hints);
  const advice = asAdvice({ ...finding, hints: [] }, { ignore: finding.variable ?? pathOf(state) });
  if (failure) {
    // The developer chose both a default and its transform, and may use NaN for "none".
    const isDefault = state.kind === 'field' && state.origin === 'default' && !state.field.options.defaultFrom;
    const loads = isDefault || isStored(state);
    state.findings.push(loads ? advice : finding);
    return !loads;
  }
  const needed = result === undefined && isRequired(state, instance);
  const isMistake = text !== undefined && text !== '' && expectsText(resultFor, text, given);
  if (!isMistake || isStored(state)) {
    // A value may be dropped on purpose, though the property's type may not allow for that.
    if (needed || isMistake) state.findings.push(advice);
    return false;
  }
  if (needed) state.findings.push(finding);
  if (!needed || excusable) state.findings.push({ ...finding, warning: true });
  return needed;
}

/** Whether a transform that dropped `given` was written for text: it takes the text, and drops other read values too. */
function expectsText(resultFor: (value: unknown) => unknown, text: string, given: unknown): boolean {
  if (!given || typeof given === 'string' || fallbackIn(given)) return false;
  const ofText = resultFor(text);
  const takesText = Boolean(ofText) && typeof ofText !== 'string' && !fallbackIn(ofText);
  return takesText && fallbackIn(resultFor(anotherLike(given, text))) !== undefined;
}

/**
 * Another value of the same type. A list gets one distinct item for each character of the text, so that a transform
 * which tests a length or a set's size answers the same for both.
 */
function anotherLike(value: unknown, text: string): unknown {
  if (typeof value === 'number') return Math.abs(value) + 1;
  if (typeof value === 'boolean') return !value;
  return Array.isArray(value) ? Array.from(text, (_, index) => `?${index}`) : value;
}

function isRequired(state: State, instance: Values): boolean {
  const requiredWhen = state.kind === 'field' && state.field.options.requiredWhen;
  try {
    return requiredWhen ? Boolean(requiredWhen(instance as never)) : !declarationOf(state).optional;
  } catch (thrown) {
    return thrown !== BLOCKED;
  }
}

/** What a conversion gives when it fails. */
function failureIn(result: unknown): string | undefined {
  const failed = (item: unknown): string | undefined =>
    Number.isNaN(item) ? 'NaN' : item instanceof Date && Number.isNaN(item.getTime()) ? 'an invalid date' : undefined;
  const ofItem = Array.isArray(result) ? failed(result.find(failed)) : undefined;
  return ofItem ? `a list that holds ${ofItem}` : failed(result);
}

/** What a transform gives when it has no use for its input. */
function fallbackIn(result: unknown): string | undefined {
  if (result === undefined || result === null) return String(result);
  if (Array.isArray(result)) return result.length === 0 ? 'an empty list' : undefined;
  return isPlainObject(result) && Object.keys(result).length === 0 ? 'an empty object' : undefined;
}

/** Refuses `value === 'true'`, the usual transform in code that has no readers. Here it would turn true into false. */
function refuseTextTest(resultFor: (value: unknown) => unknown, written: string | undefined, place: string): void {
  const texts = ['true', 'false', '1', '0', 'yes', 'no'].concat(written ?? []);
  const tellsTexts = texts.some((text) => resultFor(text) !== resultFor('?'));
  if (!tellsTexts || resultFor(true) !== resultFor(false)) return;
  throw new ConfigDefinitionError(
    place,
    'has a @Transform that compares a boolean with text',
    `remove it. ${ALREADY_READ}.`,
  );
}
