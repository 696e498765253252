import type { Collection, Field, Section } from '../declare/plan';
import type { Finding } from '../issues/finding';
import type { Entry, Layer } from '../sources/layer';

/**
 * - `set`: it has a value.
 * - `unset`: it has none, and needs none.
 * - `missing`: it has none, and a `@ValidateIf` may yet excuse that.
 * - `failed`: an issue of its own, or of its source, stands against it.
 */
type Status = 'set' | 'unset' | 'missing' | 'failed';

interface Progress {
  status: Status;
  findings: Finding[];
}

/** One field during one load. */
export interface FieldState extends Progress {
  readonly kind: 'field';
  readonly field: Field;
  value: unknown;
  /** The name that was set, which may be an alias. */
  name: string;
  /** The entry that won, as its source has it, or what it stands for if it names a file or a secret. */
  entry: Entry | undefined;
  /** The kind of layer that `entry` is from. */
  from: Layer['kind'];
  /** The value as it was written. Absent for a default. */
  text: string | undefined;
  origin: string | undefined;
  /** The origins of the values that lost to this one, the nearest first. */
  overrode: readonly string[];
  /** Declared secret, marked so by its source, or made from one. */
  secret: boolean;
  /** The value was put together by `${}`, `defaultFrom` or `@Transform`, so it may hold another field's secret. */
  derived: boolean;
  /** It failed for a secret that could not be had, so `lenient` must not put a default in its place. */
  unresolved: boolean;
}

export interface SectionState extends Progress {
  readonly kind: 'section';
  readonly section: Section;
  /** Absent for an optional section that is not there. */
  readonly instance: Record<string, unknown> | undefined;
  readonly members: readonly State[];
}

export interface CollectionState extends Progress {
  readonly kind: 'collection';
  readonly collection: Collection;
  readonly keys: readonly string[];
  readonly members: readonly SectionState[];
}

export type State = FieldState | SectionState | CollectionState;

/** A state that waits for a function of its section. Until it is answered, it counts as failed. */
export interface Question {
  readonly option: 'when' | 'requiredWhen' | 'defaultFrom';
  readonly ask: (section: never) => unknown;
  /** @param read The fields that the function read. */
  answer(result: unknown, read: readonly FieldState[]): void;
}

/** The declaration that a member's key, rules and options are in. */
export function declarationOf(state: State): Field | Collection['nested'] {
  if (state.kind === 'field') return state.field;
  return state.kind === 'collection' ? state.collection.nested : (state.section.nested as Collection['nested']);
}

export function pathOf(state: State): string {
  return (state.kind === 'field' ? state.field : state.kind === 'section' ? state.section : state.collection).path;
}

/** Every state of a tree, in the order of declaration, each after its members. */
export function flatten(state: State, all: State[] = []): State[] {
  if (state.kind !== 'field') for (const member of state.members) flatten(member, all);
  all.push(state);
  return all;
}

/** Whether the settings store gave the value. A check that was added after the first release is then only advice. */
export function isStored(state: State): boolean {
  return state.kind === 'field' && state.entry?.stored === true;
}
