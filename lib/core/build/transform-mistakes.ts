import { setOwn } from '../../data/plain-data';
import type { Shape } from '../declare/shape';
import { ConfigDefinitionError } from '../issues/definition-error';
import type { Wording } from '../issues/finding';
import { synchronous } from '../read/refusal';
import { findingFor, subjectOf, thrownFinding } from '../resolve/field-findings';
import { declarationOf, type State } from '../resolve/state';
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
 * It is true when the member is left without the value that its type promises.
 */
export function isLost(state: State, instance: Values, shape: Shape, values: Values): boolean {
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
  if (typeof given === 'boolean') refuseTextTest(resultFor, place);
  const nothing = nothingIn(result);
  if (!nothing) return false;
  const hints = state.kind === 'field' && typeof given !== 'string' ? [(): string => ALREADY_READ] : [];
  const say: Wording = (show) =>
    `${subjectOf(state, show)}${state.kind === 'field' ? '' : ' was built'}, but its @Transform or @Type made it ${nothing}`;
  const finding = findingFor(state, 'invalid', say, hints);
  if (result !== undefined || isRequired(state, instance)) {
    state.findings.push(finding);
    return true;
  }
  // An optional field may be dropped on purpose. It was not, if the transform makes a value of the text.
  if (state.kind === 'field' && state.text && given && hints.length > 0) {
    const ofText = resultFor(state.text);
    if (ofText && typeof ofText !== 'string') state.findings.push({ ...finding, warning: true });
  }
  return false;
}

function isRequired(state: State, instance: Values): boolean {
  const requiredWhen = state.kind === 'field' && state.field.options.requiredWhen;
  try {
    return requiredWhen ? Boolean(requiredWhen(instance as never)) : !declarationOf(state).optional;
  } catch (thrown) {
    return thrown !== BLOCKED;
  }
}

function nothingIn(result: unknown): string | undefined {
  if (result === undefined || Number.isNaN(result)) return String(result);
  return result instanceof Date && Number.isNaN(result.getTime()) ? 'an invalid date' : undefined;
}

/** Refuses `value === 'true'`, the usual transform in code that has no readers. Here it would turn true into false. */
function refuseTextTest(resultFor: (value: unknown) => unknown, place: string): void {
  const tellsTexts = ['true', 'false', '1', '0', 'yes', 'no'].some((text) => resultFor(text) !== resultFor('?'));
  if (!tellsTexts || resultFor(true) !== resultFor(false)) return;
  throw new ConfigDefinitionError(
    place,
    'has a @Transform that compares a boolean with text',
    `remove it. ${ALREADY_READ}.`,
  );
}
