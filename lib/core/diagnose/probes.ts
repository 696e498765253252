// Looks for a transform, a condition or a schema that mistakes text for a value, or a value for text.
// No other check in a load calls a user's function on made-up input. docs/rules.md lists each such call.

import { isPlainObject } from '../../formats/plain-data';
import type { Field } from '../declare/plan';
import { ConfigDefinitionError } from '../issues/errors';
import { asAdvice, type Finding, type Wording } from '../issues/finding';
import { DEPENDENCY_FAILED, type TransformCheck, type TransformRun } from '../load/construct';
import type { Load } from '../load/context';
import { findingFor, subjectOf, thrownFinding } from '../load/field-findings';
import {
  declarationOf,
  isStored,
  valueRead,
  type Given,
  type Remark,
  type Result,
  type SectionResult,
  type Values,
} from '../load/result';
import { isFalseWord } from '../read/boolean';
import { synchronous } from '../read/refusal';
import { applySchema, isSchema } from '../read/schema';

type Probe = TransformRun['probe'];
type Verdict = ReturnType<TransformCheck>;

const ALREADY_READ = 'A @Transform is given the value after it is read, and not its text';
const BOOLEAN_TEXTS = ['true', 'false', '1', '0', 'yes', 'no'];
const FINE: Verdict = { findings: [], lost: false };
/** A boolean or a number in quotes, in a function's source. */
const QUOTED_VALUE = /(?<=['"`])(?:true|false|yes|no|on|off|-?\d[\d.]*)(?=['"`])/gi;

type Condition = (section: never, value: unknown) => unknown;

const quotedValues = new WeakMap<Condition, readonly string[]>();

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

  if (made === true && typeof input === 'string' && isFalseWord(input) && run.probe('true') === true)
    return { findings: [asAdvice(trueForFalse(result, 'its @Transform or @Type'), 'verbatim')], lost: false };

  const failure = failureIn(made);
  if (failure) return afterFailure(run, failure);
  const nothing = nothingIn(made);
  if (nothing) return afterDrop(run, made, nothing, text);
  if (result.kind !== 'field' || text === undefined || !usesFallback(run, result.member, made, text)) return FINE;
  const { advice } = findingsFor(run, 'another value, as if it were not set');
  return { findings: [{ ...advice, onlyIf: undefined, hints: [() => ALREADY_READ] }], lost: false };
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
  if (text === undefined && erasesDefault(run, nothing))
    return { findings: [{ ...advice, hints: [() => ALREADY_READ] }], lost: false };
  const isMistake = text !== undefined && text !== '' && expectsText(run.probe, text, run.input);
  // A released program may drop 0 under `strict`, so that gets only advice.
  if (!isMistake || isStored(run.result) || run.input === 0)
    return needed || isMistake ? { findings: [advice], lost: false } : FINE;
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

/**
 * Whether the transform is like `typeof value === 'string' ? value.split(',') : ['*']`: it makes of the text just what
 * the reader made, and gives a fallback for anything else. It is probed only if its result looks like a fallback.
 */
function usesFallback({ input, probe }: TransformRun, { defaults }: Field, made: unknown, text: string): boolean {
  if (typeof input !== 'number' && !Array.isArray(input)) return false;
  const isDefault = defaults.some(({ value }) => isSameData(value, made));
  if (isSameData(made, input) || !(isDefault || lacksFirstText(made, input))) return false;
  return isSameData(probe(text), input) && isSameData(probe(anotherLike(input, text)), made);
}

/** Whether both are lists of texts, and nothing in `made` can have come from the first item of `input`. */
function lacksFirstText(made: unknown, input: unknown): boolean {
  const first: unknown = Array.isArray(input) ? input[0] : undefined;
  if (typeof first !== 'string' || !Array.isArray(made)) return false;
  return made.every((item) => typeof item === 'string' && !item.toLowerCase().includes(first.toLowerCase()));
}

function isSameData(one: unknown, other: unknown): boolean {
  if (!Array.isArray(one) || !Array.isArray(other)) return one === other;
  return one.length === other.length && one.every((item, index) => item === other[index]);
}

/** Whether the transform drops a default only because that is not text. */
function erasesDefault({ result, input, probe }: TransformRun, nothing: string): boolean {
  if (result.kind !== 'field' || result.given.origin !== 'default') return false;
  if (isEmptyOrText(input) || nothingIn(input) === nothing) return false;
  const { reader } = result.member;
  // An empty list has no text that a transform could split.
  const sample = Array.isArray(input) && input.length === 0 ? ['1'] : input;
  return !reader.spec.custom && expectsText(probe, sample === input ? reader.format(input) : '1', sample);
}

/** Whether the transform expects a string: it accepts the raw text, but drops parsed values. It takes two calls at most. */
function expectsText(probe: Probe, text: string, input: unknown): boolean {
  if (isEmptyOrText(input) || nothingIn(input)) return false;
  const ofText = probe(text);
  // Arithmetic makes 0 of a text such as 7d.
  const takesText = !isEmptyOrText(ofText) && !nothingIn(ofText) && (ofText !== 0 || input === 0);
  return takesText && nothingIn(probe(anotherLike(input, text))) !== undefined;
}

function isEmptyOrText(value: unknown): boolean {
  return typeof value === 'string' || (!value && value !== 0);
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

/** Looks for a schema or a reader like `z.coerce.boolean()`, which gives true for every text but the empty one. */
export function findTrueForFalse({ results }: Load): Remark[] {
  const remarks: Remark[] = [];
  for (const result of results) {
    if (result.kind !== 'field' || result.is !== 'value' || result.value !== true) continue;
    const { member: about, given } = result;
    const { spec } = about.reader;
    if (!spec.custom || spec.whenUnset || about.options.verbatim || !isFalseWord(given.text ?? '')) continue;
    // One that gives the opposite, as for `quiet` from VERBOSE, tells the two apart.
    if (answerOf(() => spec.read('true')) !== true) continue;
    const finding = trueForFalse(result, spec.schema ? 'its schema' : 'its reader');
    // A reader, or a schema for text, may mean "on if it is set at all". A schema that takes a boolean wants one.
    const { schema } = spec;
    const isSure = isSchema(schema) && !isStored(result) && answerOf(() => applySchema(schema, false)) === false;
    remarks.push({ about, finding: isSure ? { ...finding, warning: true } : asAdvice(finding, 'verbatim') });
  }
  return remarks;
}

function trueForFalse(result: Result, culprit: string): Finding {
  const say: Wording = (show) => `${subjectOf(result, show)}, but ${culprit} made it true`;
  const hint = 'Boolean(text) and z.coerce.boolean() give true for any text. Use type: Boolean in their place';
  return findingFor(result, 'invalid', say, [() => hint]);
}

/** Looks for a condition like `config.cloud === 'true'`, where `cloud` has been read as a boolean or a number. */
export function findConditionsOnText({ results }: Load): Remark[] {
  const remarks: Remark[] = [];
  for (const section of results) {
    if (section.kind !== 'section') continue;
    for (const result of section.members) {
      const { options, rules } = declarationOf(result);
      const own = 'requiredWhen' in options ? options.requiredWhen : 'when' in options ? options.when : undefined;
      if (own)
        remarks.push(...conditionOnText(own, result.kind === 'field' ? 'requiredWhen' : 'when', result, section));
      if (!rules) continue;
      for (const condition of rules.conditions)
        remarks.push(...conditionOnText(condition, '@ValidateIf', result, section));
    }
  }
  return remarks;
}

/** It calls the condition only if its source has a field's name, and that field's value in quotes. */
function conditionOnText(condition: Condition, name: string, owner: Result, section: SectionResult): Remark[] {
  const quoted = quotedValuesIn(condition);
  if (quoted.length === 0) return [];
  const instance = section.instance as Values;
  const ask = (values: Values): unknown =>
    answerOf(() => Boolean(condition(values as never, owner.is === 'value' ? values[owner.member.key] : undefined)));
  let realAnswer: { readonly is: unknown } | undefined;

  function isComparedAsText({ keys, value, given }: NamedField): boolean {
    if (typeof value !== 'boolean' && typeof value !== 'number') return false;
    const text = quoted.find((one) => one === String(value) || one === given.text);
    if (text === undefined) return false;
    realAnswer ??= { is: ask(instance) };
    if (ask(withValueAt(instance, keys, text)) === realAnswer.is) return false;
    // If another value also changes the answer, the quotes belong to some other comparison.
    return ask(withValueAt(instance, keys, anotherLike(value, text))) === realAnswer.is;
  }

  const words = new Set(String(condition).split(/[^\w$\u0080-\uffff]+/));
  const other = fieldsNamedBy(words, section).find(isComparedAsText);
  if (!other) return [];
  const path = other.keys.join('.');
  const say = (): string =>
    `The ${name} on ${declarationOf(owner).place} compares ${path} with text, but ${path} is a ${typeof other.value}, ` +
    'so the two are never equal. Write the value without quotes';
  const ignore = owner.kind === 'field' ? owner.given.name : owner.member.path;
  return [{ about: owner.member, finding: asAdvice(findingFor(owner, 'invalid', say), { ignore }) }];
}

/** A field that a condition may read. `keys` lead to it from the condition's section. */
interface NamedField {
  readonly keys: readonly string[];
  readonly value: unknown;
  readonly given: Given;
}

function fieldsNamedBy(words: ReadonlySet<string>, { members, instance }: SectionResult): NamedField[] {
  return members.flatMap((result): NamedField[] => {
    const { key } = result.member;
    if (result.is !== 'value' || result.kind === 'collection' || !words.has(key)) return [];
    const value = instance?.[key];
    if (result.kind === 'field') return [{ keys: [key], value, given: result.given }];
    // A transform may have put something else in the section's place.
    if (value !== result.instance) return [];
    return fieldsNamedBy(words, result).map((inner) => ({ ...inner, keys: [key, ...inner.keys] }));
  });
}

/** A stand-in for `values` that has another value at one place. */
function withValueAt(values: Values, [key = '', ...rest]: readonly string[], value: unknown): Values {
  const inner = rest.length > 0 ? withValueAt(values[key] as Values, rest, value) : value;
  return Object.create(values, { [key]: { value: inner } }) as Values;
}

function quotedValuesIn(condition: Condition): readonly string[] {
  let quoted = quotedValues.get(condition);
  if (!quoted) quotedValues.set(condition, (quoted = String(condition).match(QUOTED_VALUE) ?? []));
  return quoted;
}

/** What a user's function returns, or `undefined` if it throws. */
function answerOf(call: () => unknown): unknown {
  try {
    return call();
  } catch {
    return undefined;
  }
}
