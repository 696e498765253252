import type { Field, Section } from '../declare/plan';
import { isMissing, type Finding } from '../issues/finding';
import { isUnusable, NONE, type Result } from '../load/result';

/** A declared variable that no source sets. */
export interface UnsetVariable {
  readonly field: Field;
  /** Its `missing` or `empty` finding. It has none if it has a default, or is not required. */
  readonly issue: Finding | undefined;
}

export function unsetVariablesOf(result: Result): readonly UnsetVariable[] {
  if (result.kind === 'section' && isAbsent(result))
    return fieldsOf(result.member).map((field) => ({ field, issue: undefined }));
  if (result.kind !== 'field' || result.given.text !== undefined) return NONE;
  const issue = result.findings.find(isMissing);
  return issue || !isUnusable(result) ? [{ field: result.member, issue }] : NONE;
}

/** Whether it is an optional section that no source sets. A section that its `when` switched off lacks nothing. */
export function isAbsent(result: Result): boolean {
  return result.kind === 'section' && result.is === 'unset' && !result.member.nested?.options.when;
}

/** A section's fields at any depth, except those in its lists and maps. */
export function fieldsOf(section: Section): Field[] {
  return section.members.flatMap((member) =>
    member.kind === 'section' ? fieldsOf(member) : member.kind === 'field' ? [member] : [],
  );
}
