import type { Collection, Field, Section } from '../declare/plan';
import type { Finding } from '../issues/finding';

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
  /** The value as it was written. Absent for a default. */
  text: string | undefined;
  origin: string | undefined;
  /** The origins of the values that lost to this one, the nearest first. */
  overrode: string[];
  /** Declared secret, or expanded from one. */
  secret: boolean;
  /** The value was put together by `${}` or `@Transform`, so it may hold another field's secret. */
  derived: boolean;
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
