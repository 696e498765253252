// Looks for a `@Transform` that was written for text, as is usual where there are no readers.
// No other check in a load calls a user's function on made-up input. docs/rules.md lists each such call.

import { isPlainObject } from '../../formats/plain-data';
import { ConfigDefinitionError } from '../issues/errors';
import { asAdvice, type Finding, type Wording } from '../issues/finding';
import { DEPENDENCY_FAILED, type TransformCheck, type TransformRun } from '../load/construct';
import { findingFor, subjectOf, thrownFinding } from '../load/field-findings';
import { declarationOf, isStored, valueRead, type Result } from '../load/result';
import { synchronous } from '../read/refusal';

type Probe = TransformRun['probe'];
type Verdict = ReturnType<TransformCheck>;

const ALREADY_READ = 'A @Transform is given the value after it is read, and not its text';
const BOOLEAN_TEXTS = ['true', 'false', '1', '0', 'yes', 'no'];
const FINE: Verdict = { findings: [], lost: false };

export function checkTransform(run: TransformRun): Verdict {
  const { result, input, output } = run;
  if ('thrown' in output) return { findings: [thrownByTransform(result, output.thrown)], lost: true };
  const { place } = declarationOf(result);
  const made = synchronous(output.value, `The @Transform on ${place}`);
  const text = result.kind === 'field' ? result.given.text : undefined;
  if (typeof input === 'boolean' && comparesWithText(run.probe, input, made, text))
    throw new ConfigDefinitionError(
      place,
      'has a @Transform that compares a boolean with text',
      `remove it. ${ALREADY_READ}.`,
    );

  const failure = failureIn(made);
  if (failure) return afterFailure(run, failure);
  const nothing = nothingIn(made);
  return nothing ? afterDrop(run, made, nothing, text) : FINE;
}

function thrownByTransform(result: Result, thrown: unknown): Finding {
  const finding = thrownFinding(result, (show) => `${subjectOf(result, show)}, and its @Transform`, thrown);
  const wasConverted = result.kind === 'field' && typeof valueRead(result) !== 'string';
  const isTypeError = (thrown as Partial<Error> | undefined)?.name === 'TypeError';
  return wasConverted && isTypeError ? { ...finding, hints: [() => ALREADY_READ] } : finding;
}

/** The transform made `NaN` or an invalid date. */
function afterFailure(run: TransformRun, failure: string): Verdict {
  const { result } = run;
  const { problem, advice } = findingsFor(run, failure);
  // The developer chose both a default and its transform, and may use NaN for "none".
  const isDefault = result.kind === 'field' && result.given.origin === 'default' && !result.member.options.defaultFrom;
  return isDefault || isStored(result) ? { findings: [advice], lost: false } : { findings: [problem], lost: true };
}

/** The transform made `undefined`, `null` or something empty. It may do so on purpose. */
function afterDrop(run: TransformRun, made: unknown, nothing: string, text: string | undefined): Verdict {
  const { problem, advice } = findingsFor(run, nothing);
  const needed = made === undefined && isRequired(run);
  const isMistake = text !== undefined && text !== '' && expectsText(run.probe, text, run.input);
  if (!isMistake || isStored(run.result)) return needed || isMistake ? { findings: [advice], lost: false } : FINE;
  const warning = { ...problem, warning: true };
  if (!needed) return { findings: [warning], lost: false };
  return {
    findings: [
      { ...problem, onlyIf: 'required' },
      { ...warning, onlyIf: 'excused' },
    ],
    lost: true,
  };
}

function findingsFor({ result, input }: TransformRun, what: string): { problem: Finding; advice: Finding } {
  const say: Wording = (show) =>
    `${subjectOf(result, show)}${result.kind === 'field' ? '' : ' was built'}, but its @Transform or @Type made it ${what}`;
  const finding = findingFor(result, 'invalid', say);
  return {
    problem:
      result.kind === 'field' && typeof input !== 'string' ? { ...finding, hints: [() => ALREADY_READ] } : finding,
    // A member that a @ValidateIf excuses may do without its value.
    advice: asAdvice({ ...finding, onlyIf: 'required' }, { ignore: finding.variable ?? result.member.path }),
  };
}

/**
 * Whether the transform is like `value === 'true'`, which turns true into false. It gives the same for both booleans,
 * and tells texts apart. One call clears a transform that does use the boolean.
 */
function comparesWithText(probe: Probe, input: boolean, made: unknown, written: string | undefined): boolean {
  if (probe(!input) !== made) return false;
  const ofOtherText = probe('?');
  return [...new Set([written ?? 'true', ...BOOLEAN_TEXTS])].some((text) => probe(text) !== ofOtherText);
}

/** Whether the transform expects a string: it accepts the raw text, but drops parsed values. It takes two calls at most. */
function expectsText(probe: Probe, text: string, input: unknown): boolean {
  if (!input || typeof input === 'string' || nothingIn(input)) return false;
  const ofText = probe(text);
  const takesText = Boolean(ofText) && typeof ofText !== 'string' && !nothingIn(ofText);
  return takesText && nothingIn(probe(anotherLike(input, text))) !== undefined;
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

function isRequired({ result, instance }: TransformRun): boolean {
  const requiredWhen = result.kind === 'field' && result.member.options.requiredWhen;
  try {
    return requiredWhen ? Boolean(requiredWhen(instance as never)) : !declarationOf(result).optional;
  } catch (thrown) {
    return thrown !== DEPENDENCY_FAILED;
  }
}

/** Names what a conversion gives when it fails. */
function failureIn(made: unknown): string | undefined {
  const failed = (item: unknown): string | undefined =>
    Number.isNaN(item) ? 'NaN' : item instanceof Date && Number.isNaN(item.getTime()) ? 'an invalid date' : undefined;
  const ofItem = Array.isArray(made) ? failed(made.find(failed)) : undefined;
  return ofItem ? `a list that holds ${ofItem}` : failed(made);
}

/** Names what a transform gives when it has no use for its input. */
function nothingIn(made: unknown): string | undefined {
  if (made === undefined || made === null) return String(made);
  if (Array.isArray(made)) return made.length === 0 ? 'an empty list' : undefined;
  return isPlainObject(made) && Object.keys(made).length === 0 ? 'an empty object' : undefined;
}
