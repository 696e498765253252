import type { Load } from '../resolve/resolve';
import { flatten, type FieldState, type State } from '../resolve/state';

/** The functions run before the rules. If a field that one read has broken a rule since, what came of that is dropped. */
export function dropFollowOns({ context: { answered } }: Load): void {
  const following = new Set<State>();
  const isFaulty = (state: FieldState): boolean =>
    following.has(state) || (state.status === 'set' && state.findings.some(({ warning }) => !warning));
  for (const [asked, read] of answered) {
    for (const state of read.some(isFaulty) ? flatten(asked) : []) {
      following.add(state);
      state.findings = [];
    }
  }
}
