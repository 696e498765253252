import type { Field, Section } from '../declare/plan';
import type { Finding } from '../issues/finding';
import type { State } from '../resolve/state';

/** A declared variable that no source sets. */
export interface Gap {
  readonly field: Field;
  /** The issue that it has, when no default hides it. */
  readonly issue: Finding | undefined;
}

export function gapsOf(state: State): Gap[] {
  // A section that its `when` switched off lacks nothing.
  if (state.kind === 'section' && state.status === 'unset' && !state.section.nested?.options.when)
    return fieldsOf(state.section).map((field) => ({ field, issue: undefined }));
  if (state.kind !== 'field' || state.text !== undefined) return [];
  const issue = state.findings.find(({ kind }) => kind === 'missing' || kind === 'empty');
  return issue || state.status !== 'failed' ? [{ field: state.field, issue }] : [];
}

function fieldsOf(section: Section): Field[] {
  return section.members.flatMap((member) =>
    member.kind === 'section' ? fieldsOf(member) : member.kind === 'field' ? [member] : [],
  );
}
