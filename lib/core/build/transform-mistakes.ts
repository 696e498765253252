import { setOwn } from '../../data/plain-data';
import type { Shape } from '../declare/shape';
import { ConfigDefinitionError } from '../issues/definition-error';
import { subjectOf, thrownFinding } from '../resolve/field-findings';
import type { State } from '../resolve/state';
import { BLOCKED } from './blocked';
import { transformInto } from './transform';

const ALREADY_READ = 'A @Transform is given the value after it is read, and not its text';

export function reportThrow(state: State, thrown: unknown): void {
  if (thrown === BLOCKED) return;
  const finding = thrownFinding(state, (show) => `${subjectOf(state, show)}, and its @Transform`, thrown);
  const typed = state.kind === 'field' && typeof state.value !== 'string';
  if (typed && (thrown as Partial<Error> | undefined)?.name === 'TypeError') finding.hints?.push(() => ALREADY_READ);
  state.findings.push(finding);
}

/** Refuses `value === 'true'`, the usual transform in code that has no readers. Here it would turn true into false. */
export function refuseTextTest(shape: Shape, values: object, key: string, place: string): void {
  function resultFor(value: unknown): unknown {
    const probe = Object.create(values) as Record<string, unknown>;
    const result: Record<string, unknown> = {};
    setOwn(probe, key, value);
    transformInto(shape, result, probe, [key], () => undefined);
    return result[key];
  }
  const tellsTexts = ['true', 'false', '1', '0', 'yes', 'no'].some((text) => resultFor(text) !== resultFor('?'));
  if (!tellsTexts || resultFor(true) !== resultFor(false)) return;
  throw new ConfigDefinitionError(
    place,
    'has a @Transform that compares a boolean with text',
    `remove it. ${ALREADY_READ}.`,
  );
}
