// Calls `when`, `requiredWhen` and `defaultFrom`, so that no result is pending any more.

import { mapPlainData } from '../../formats/plain-data';
import type { Field, Member } from '../declare/plan';
import { instantiate } from '../declare/shape';
import { ConfigDefinitionError } from '../issues/errors';
import { isMissing } from '../issues/finding';
import { synchronous } from '../read/refusal';
import { collectionOf, DEPENDENCY_FAILED } from './construct';
import { withRoot, type Load } from './context';
import { afterDefaultFrom, afterRequiredWhen } from './defaults';
import { reasonFor, thrownFinding } from './field-findings';
import { afterWhen } from './read-class';
import {
  declarationOf,
  flatten,
  isUnusable,
  NONE,
  withoutValue,
  type FieldResult,
  type PendingCondition,
  type Remark,
  type Result,
  type SectionResult,
  type Values,
} from './result';
import { transformOne } from './transform';

/** A member, and the fields that its condition read. */
export interface Dependency {
  readonly member: Member;
  readonly read: readonly Field[];
}

export interface Answers {
  readonly load: Load;
  readonly remarks: readonly Remark[];
  /** In the order in which the conditions returned. */
  readonly dependencies: readonly Dependency[];
}

export function answerConditions(load: Load): Answers {
  if (load.results.some(({ is }) => is === 'pending')) return new Conditions(load).answerAll();
  return { load, remarks: NONE, dependencies: NONE };
}

class CycleError extends ConfigDefinitionError {}

/**
 * A condition is given a view of its section. Reading a property of the view answers that member's own condition
 * first, so the order of declaration does not matter.
 */
class Conditions {
  readonly #load: Load;
  /** The newest result of each member that was pending. */
  readonly #latest = new Map<Member, Result>();
  /** The members whose conditions are running, the innermost last, with the fields that each has read. */
  readonly #running = new Map<Member, FieldResult[]>();
  readonly #views = new Map<Member, Values>();
  readonly #remarks: Remark[] = [];
  readonly #dependencies: Dependency[] = [];
  /** What each transform gave, with the fields that it read, so that a second read does not run it again. */
  readonly #transformed = new Map<Member, { readonly value: unknown; readonly read: readonly FieldResult[] }>();

  constructor(load: Load) {
    this.#load = load;
  }

  answerAll(): Answers {
    const load = withRoot(this.#load, this.#answerBelow(this.#load.root));
    return { load, remarks: this.#remarks, dependencies: this.#dependencies };
  }

  #answerBelow<R extends Result>(result: R): R {
    if (result.kind === 'field') return result;
    const members = result.members.map((member) =>
      this.#answerBelow(result.kind === 'section' ? this.#answer(member, result) : member),
    );
    return { ...result, members };
  }

  #answer(first: Result, section: SectionResult): Result {
    let result = this.#latest.get(first.member) ?? first;
    // A defaultFrom that gives nothing leads on to a requiredWhen.
    while (result.is === 'pending') this.#latest.set(result.member, (result = this.#call(result, section)));
    return result;
  }

  #call(result: Result & PendingCondition, section: SectionResult): Result {
    const { member, option } = result;
    const { place, options } = declarationOf(result);
    if (this.#running.has(member)) throw this.#cycleAt(result);
    const condition = Reflect.get(options, option) as (section: Values) => unknown;
    const read: FieldResult[] = [];
    let answer: unknown;
    this.#running.set(member, read);
    try {
      answer = synchronous(condition(this.#viewOf(section)), `The ${option} of ${place}`);
    } catch (thrown) {
      return afterThrow(result, thrown, read);
    } finally {
      this.#running.delete(member);
      this.#dependencies.push({ member, read: read.map((field) => field.member) });
    }
    if (result.kind === 'field')
      return (option === 'defaultFrom' ? afterDefaultFrom : afterRequiredWhen)(result, answer, read, this.#load);

    const group = afterWhen(result.member, answer, this.#load);
    const lacking = flatten(group).find(({ findings }) => findings.some(isMissing));
    const [hint] = reasonFor(`The section ${member.path} is in use`, read);
    if (lacking && hint) this.#remarks.push({ about: lacking.member, on: 'missing', hint });
    return group;
  }

  /** It is a new instance, so that the class's getters and methods work. */
  #viewOf(section: SectionResult): Values {
    let view = this.#views.get(section.member);
    if (view) return view;
    this.#views.set(section.member, (view = instantiate(section.member.shape.type)));
    // As in the construct step, a @Transform sees its siblings as they were read.
    const asRead: Values = {};
    for (const result of section.members) {
      const { key } = result.member;
      Object.defineProperty(asRead, key, { get: () => this.#valueAsRead(result, section) });
      Object.defineProperty(view, key, { get: () => this.#finalValue(result, section, asRead), enumerable: true });
    }
    return view;
  }

  /** The fields that the innermost condition has read so far. */
  get #read(): FieldResult[] {
    return [...this.#running.values()].at(-1) ?? [];
  }

  #valueAsRead(first: Result, section: SectionResult): unknown {
    let result: Result;
    try {
      result = this.#answer(first, section);
    } catch (thrown) {
      result = this.#latest.get(first.member) ?? first;
      // A field that waits for its requiredWhen has no value either way. So this cycle is allowed, and two fields may
      // each be required when the other is unset.
      if (!(thrown instanceof CycleError && result.is === 'pending' && result.option === 'requiredWhen')) throw thrown;
    }
    if (result.kind === 'field') this.#read.push(result);
    if (isUnusable(result)) throw DEPENDENCY_FAILED;
    if (result.is !== 'value') return undefined;
    if (result.kind === 'field') return copyOf(result.value);
    if (result.kind === 'section') return this.#viewOf(result);
    const views = result.members.map((item) => this.#viewOf(item));
    return collectionOf(result, views);
  }

  /** The construct step runs the transform again. Here its `obj` holds views and copies, which must not get into the config. */
  #finalValue({ member }: Result, section: SectionResult, asRead: Values): unknown {
    const known = this.#transformed.get(member);
    if (known) {
      this.#read.push(...known.read);
      return known.value;
    }
    const start = this.#read.length;
    const input = asRead[member.key];
    if (input === undefined) return undefined;
    const value = transformOne(section.member.shape, asRead, member.key, input, (thrown) => {
      // The construct step reports a transform that throws.
      throw thrown instanceof ConfigDefinitionError ? thrown : DEPENDENCY_FAILED;
    });
    // An object is not kept, because one condition could change it for the next.
    if (Object(value) !== value) this.#transformed.set(member, { value, read: this.#read.slice(start) });
    return value;
  }

  #cycleAt(result: Result & PendingCondition): CycleError {
    const running = [...this.#running.keys()];
    const chain = [...running.slice(running.indexOf(result.member)), result.member].map(({ path }) => path);
    return new CycleError(
      declarationOf(result).place,
      `has a ${result.option} that depends on itself: ${chain.join(' → ')}`,
      'let one of these functions do without the next field.',
    );
  }
}

function afterThrow(result: Result & PendingCondition, thrown: unknown, read: readonly FieldResult[]): Result {
  if (thrown === DEPENDENCY_FAILED) return withoutValue(result, 'skipped');
  const start = result.kind === 'field' ? `${result.given.name} is not set, and its` : `${result.member.path}: its`;
  const finding = thrownFinding(result, () => `${start} ${result.option}`, thrown);
  const secret = finding.secret || read.some(({ given }) => given.secret);
  return withoutValue(result, 'failed', [{ ...finding, secret }]);
}

/** User code gets a copy, because it may change what it is given. */
function copyOf(value: unknown): unknown {
  return mapPlainData(value, (item) =>
    item instanceof URL ? new URL(item) : item instanceof Date ? new Date(item) : item,
  );
}
