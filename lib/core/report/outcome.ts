import { freeze } from '../build/build';
import type { Loaded } from '../build/loaded';
import type { ConfigError } from '../issues/config-error';
import type { Finding } from '../issues/finding';
import type { Issue } from '../issues/issue';
import type { Load } from '../resolve/resolve';
import type { State } from '../resolve/state';
import { explanations, type Explanation } from './explain';
import { report } from './report';
import { trailOf } from './trail';

/** All that one load found. Making it has no side effect. */
export interface Outcome<T> extends Loaded {
  /** It is whole only when there is no `error`. */
  readonly value: T;
  readonly error: ConfigError | undefined;
  readonly warnings: readonly Issue[];
  /** The files and directories that the result depends on, whether or not they exist. */
  readonly files: readonly string[];
  /** The variables that `@Secret({ unset: true })` asks to remove. */
  readonly unset: readonly string[];
  /** As `explainConfig`, also for a load that failed. */
  explain(): Explanation[];
  /** What became of each field and section, by path, also in a load that failed. */
  results(): Map<string, MemberResult>;
}

interface MemberResult {
  /** A section's instance. A field that failed has the value that was read, if any. */
  readonly value: unknown;
  /** A problem of its own stands against it. */
  readonly refused: boolean;
  /** `${}` or `@Transform` made the value. */
  readonly derived: boolean;
}

/** Words the findings, and freezes a result that has no problem. */
export function outcomeOf<T>({ root, states, context }: Load, findings: readonly Finding[]): Outcome<T> {
  const { plan, layers, secrets, options } = context;
  const { error, warnings } = report(findings, plan.shape.type.name, secrets, options.unknown);
  if (options.trail !== false && error?.issues.some(({ kind }) => kind === 'missing' || kind === 'empty'))
    error.withTrail(trailOf(layers, secrets));
  if (!error && options.freeze !== false) freeze(states);
  const unset: string[] = [];
  for (const state of states) if (state.kind === 'field' && state.field.unset) unset.push(...state.field.names);
  return {
    state: root,
    secrets,
    options,
    value: root.instance as T,
    error,
    warnings,
    files: layers.flatMap((layer) => layer.files ?? []).concat(context.files),
    unset,
    explain: () => explanations({ state: root, secrets, options }),
    results: () => resultsOf(states),
  };
}

function resultsOf(states: readonly State[]): Map<string, MemberResult> {
  const results = new Map<string, MemberResult>();
  for (const state of states) {
    if (state.kind !== 'section') continue;
    results.set(state.section.path, { value: state.instance, refused: false, derived: false });
    for (const member of state.members) {
      if (member.kind !== 'field') continue;
      const { field, status, findings, derived } = member;
      const value = status === 'set' ? state.instance?.[field.key] : member.value;
      const refused = status === 'failed' && findings.some(({ warning }) => !warning);
      results.set(field.path, { value, refused, derived });
    }
  }
  return results;
}
