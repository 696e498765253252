// Fills the instances in place, through class-transformer, and attaches their masks.

import { freezePlainData } from '../../formats/plain-data';
import type { KnownSecrets } from '../../masking/known-secrets';
import { attachMask } from '../../masking/masked-config';
import type { Plan } from '../declare/plan';
import type { Finding } from '../issues/finding';
import { lookUp } from '../sources/lookup';
import { withRoot, type Context, type Load } from './context';
import type { Loaded } from './loaded';
import {
  isUnusable,
  valueRead,
  withoutValue,
  type CollectionResult,
  type Given,
  type Result,
  type SectionResult,
  type Values,
} from './result';
import { transformInto, transformOne } from './transform';

/** Reading a member that failed throws this. Whatever read it is then skipped, and adds no issue of its own. */
export const DEPENDENCY_FAILED = new Error('The field has no value, because it has an issue');

/** A member whose `@Transform` or `@Type` changed its value, or threw. */
export interface TransformRun {
  readonly result: Result;
  /** Its section's instance. */
  readonly instance: Values;
  readonly input: unknown;
  readonly output: { readonly value: unknown } | { readonly thrown: unknown };
  /** Runs the transform again on another input. It gives `undefined` if that throws. */
  readonly probe: (input: unknown) => unknown;
}

/** `lost` says that the member has no value any more, by a mistake. */
export type TransformCheck = (run: TransformRun) => { readonly findings: readonly Finding[]; readonly lost: boolean };

interface Job {
  readonly context: Context;
  readonly check: TransformCheck;
}

export function construct(load: Load, check: TransformCheck): Load {
  const { context, results, root } = load;
  for (const result of results) if (result.kind === 'field') addSecretTexts(result.given, context.secrets);
  if (context.plan.within) addSecretsOf(context.plan.within.root, context);
  return withRoot(load, constructSection(root, { context, check }));
}

/** Makes the property of each member that has failed since the construct step throw, as those of the others do. */
export function blockFailedMembers({ results }: Load): void {
  for (const result of results) {
    if (result.kind !== 'section') continue;
    for (const { member } of result.members.filter(isUnusable)) block(result.instance as Values, member.key);
  }
}

/** Freezes the instances of a load, and the arrays and plain objects in their fields. */
export function freeze({ results }: Load): void {
  for (const result of results) {
    if (result.kind !== 'section' || !result.instance) continue;
    for (const { member } of result.members) freezePlainData(result.instance[member.key]);
    Object.freeze(result.instance);
  }
}

/** The array or the object that holds a collection's items. */
export function collectionOf({ member, keys }: CollectionResult, items: readonly unknown[]): unknown {
  return member.kind === 'list' ? items : Object.fromEntries(keys.map((key, index) => [key, items[index]]));
}

function constructSection(section: SectionResult, job: Job): SectionResult {
  const { instance, member } = section;
  if (!instance) return section;
  const { secrets, options } = job.context;
  const members = section.members.map((result) => constructBelow(result, job));

  const values: Values = {};
  const toTransform: string[] = [];
  for (const result of members) {
    const { key } = result.member;
    if (isUnusable(result)) {
      block(values, key);
      block(instance, key);
      continue;
    }
    // This drops the initialiser, and keeps the keys in the order of declaration.
    instance[key] = undefined;
    if (result.is !== 'value') continue;
    values[key] = valueOf(result);
    toTransform.push(key);
  }
  const thrownBy = transformInto(member.shape, instance, values, toTransform);

  const checked = members.map((result) => {
    if (result.is !== 'value') return result;
    const { key } = result.member;
    const threw = thrownBy?.has(key);
    if (!threw && result.kind === 'field' && result.given.secret) secrets.addAllIn(instance[key]);
    if (!threw && Object.is(instance[key], values[key])) return result;
    const output = threw ? { thrown: thrownBy?.get(key) } : { value: instance[key] };
    const probe = (input: unknown): unknown => transformOne(member.shape, values, key, input, () => undefined);
    const after = afterTransform({ result, instance, input: values[key], output, probe }, job.check);
    if (isUnusable(after)) block(instance, key);
    return after;
  });
  const same = checked.every((result, index) => result === section.members[index]);
  const built = same ? section : { ...section, members: checked };
  const record: Loaded = { instance, members: checked, secrets, section: built, options };
  attachMask(record, options.freeze === false);
  return built;
}

function constructBelow(result: Result, job: Job): Result {
  if (result.kind === 'field') return result;
  if (result.kind === 'section') return constructSection(result, job);
  return { ...result, members: result.members.map((item) => constructSection(item, job)) };
}

function valueOf(result: Result): unknown {
  if (result.kind === 'field') return valueRead(result);
  if (result.kind === 'section') return result.instance;
  const items = result.members.map(({ instance }) => instance);
  return collectionOf(result, items);
}

function afterTransform(run: TransformRun, check: TransformCheck): Result {
  const { result, output } = run;
  if ('thrown' in output && output.thrown === DEPENDENCY_FAILED) return withoutValue(result, 'skipped');
  const { findings, lost } = check(run);
  if ('thrown' in output) return withoutValue(result, 'failed', findings);
  const made = result.kind === 'field' ? { ...result, given: { ...result.given, derived: true } } : result;
  if (!lost) return findings.length > 0 ? { ...made, findings: [...made.findings, ...findings] } : made;
  return withoutValue(made, output.value === undefined && result.member.mayBeExcused ? 'missing' : 'failed', findings);
}

function block(target: Values, key: string): void {
  const get = (): never => {
    throw DEPENDENCY_FAILED;
  };
  Object.defineProperty(target, key, { get, configurable: true, enumerable: false });
}

function addSecretTexts({ secret, text, otherSecrets }: Given, secrets: KnownSecrets): void {
  if (secret && text !== undefined) secrets.add(text);
  for (const other of otherSecrets) secrets.add(other);
}

/** The load of one section reads no other section's secrets, but one of them may have been pasted into its values. */
function addSecretsOf({ fields }: Plan, { layers, secrets }: Context): void {
  for (const name of fields.flatMap((field) => (field.secret ? field.names : []))) {
    const text = lookUp(layers, name)?.entry.text;
    if (text) secrets.add(text);
  }
}
