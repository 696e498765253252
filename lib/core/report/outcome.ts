import type { Secrets } from '../../text/secrets';
import { freeze } from '../build/build';
import type { Loaded } from '../build/loaded';
import type { ConfigError } from '../issues/config-error';
import { toIssue, type Finding } from '../issues/finding';
import type { Issue } from '../issues/issue';
import type { Load } from '../resolve/resolve';
import type { FileValues } from '../sources/exported';
import { fileValues, winningTexts } from './environment';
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
  /** A reference could not be fetched, so the same load may succeed later. */
  readonly unfetched: boolean;
  /** What `exportEnv` asks to put into `process.env`. */
  readonly exported: FileValues | undefined;
  /** What a child process needs on top of the shell's environment to see a good load's settings. `undefined` removes a name. */
  environment(): { readonly variables: Record<string, string | undefined>; readonly warnings: Issue[] };
  /** The error and the warnings, worded again with these secrets, which must include its own. */
  reportWith(known: Secrets): Pick<Outcome<T>, 'error' | 'warnings'>;
  /** As `explainConfig`, also for a load that failed. */
  explain(): Explanation[];
  /** What became of each field and section, by path, also in a load that failed. */
  results(): Map<string, MemberResult>;
}

interface MemberResult {
  /** A section's instance. A field that failed has the value that was read, if any. */
  readonly value: unknown;
  /** A problem of its own stands against it, or `lenient` set its value aside. */
  readonly refused: boolean;
  /** `${}` or `@Transform` made the value. */
  readonly derived: boolean;
}

/** Words the findings, and freezes a result that has no problem. */
export function outcomeOf<T>(load: Load, findings: readonly Finding[]): Outcome<T> {
  const { root, states, context } = load;
  const { plan, layers, secrets, options } = context;
  function worded(all: readonly Finding[], known = secrets): ReturnType<typeof report> {
    const result = report(all, plan.shape.type.name, known, options);
    if (options.trail !== false && result.error?.issues.some(({ kind }) => kind === 'missing' || kind === 'empty'))
      result.error.withTrail(trailOf(layers, known));
    return result;
  }
  const own = worded(findings);
  const exported = options.exportEnv && !options.env && !own.error ? fileValues(load) : undefined;
  const all = findings.concat(exported?.findings ?? []);
  const { error, warnings } = all.length > findings.length ? worded(all) : own;
  if (!error && options.freeze !== false) freeze(states);
  // The plan also has the sections that are switched off, and the states the items.
  const unset = plan.fields.flatMap((field) => (field.unset ? field.names : []));
  for (const state of states) if (state.kind === 'field' && state.field.unset) unset.push(...state.field.names);
  return {
    state: root,
    secrets,
    options,
    value: root.instance as T,
    error,
    warnings,
    files: layers.flatMap((layer) => layer.files ?? []).concat(context.files),
    unset: [...new Set(unset)],
    unfetched: context.references?.failed ?? false,
    exported,
    environment() {
      const { values, findings: skipped } = fileValues(load);
      const texts = [...values].map(([name, { text }]) => [name, text] as const);
      const variables = Object.fromEntries<string | undefined>([...texts, ...winningTexts(load)]);
      return { variables, warnings: skipped.map((finding) => toIssue(finding, secrets)) };
    },
    reportWith: (known) => worded(all, known),
    explain: () => explanations({ state: root, secrets, options }),
    results: () => resultsOf(load),
  };
}

function resultsOf({ states, context }: Load): Map<string, MemberResult> {
  const results = new Map<string, MemberResult>();
  for (const state of states) {
    if (state.kind !== 'section') continue;
    results.set(state.section.path, { value: state.instance, refused: false, derived: false });
    for (const member of state.members) {
      if (member.kind !== 'field') continue;
      const { field, status, findings, derived } = member;
      const value = status === 'set' ? state.instance?.[field.key] : member.value;
      const failed = status === 'failed' && findings.some(({ warning }) => !warning);
      const refused = failed || context.refused.has(field.path);
      results.set(field.path, { value, refused, derived });
    }
  }
  return results;
}
