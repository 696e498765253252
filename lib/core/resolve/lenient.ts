import type { Finding } from '../issues/finding';
import { valueText } from './field-findings';
import type { Load } from './resolve';
import type { FieldState } from './state';

/** Sets aside the bad values of `lenient` fields, and says whether there were any. The next pass does without them. */
export function setAside({ states, context: { refused, options } }: Load): boolean {
  if (options.strict || options.lenient === false) return false;
  const before = refused.size;
  for (const state of states) {
    if (state.kind !== 'field' || !state.field.lenient || !state.entry || state.unresolved) continue;
    const problems = state.findings.filter(({ warning }) => !warning);
    if (problems.length > 0 && problems.every(({ kind }) => kind === 'unreadable' || kind === 'invalid'))
      refused.set(state.field.path, state);
  }
  return refused.size > before;
}

/** The problems of a value that was set aside, as warnings which say what took its place. */
export function leniently(refused: FieldState, state: FieldState): Finding[] {
  return refused.findings.map((finding) => {
    if (finding.warning) return finding;
    const say: Finding['say'] = (show) => {
      const shown = state.status === 'set' && !state.secret && !show.secret ? `, ${show.value(valueText(state))},` : '';
      const instead = state.status === 'unset' ? 'It is taken as unset' : `The default${shown} is used instead`;
      return `${finding.say(show).replace(/\.$/, '')}. ${instead}`;
    };
    return { ...finding, say, warning: true };
  });
}
