import { build, freeze } from './build/build';
import type { Loaded } from './build/loaded';
import type { ConfigClass } from './declare/options';
import { planOf, type Plan } from './declare/plan';
import type { ConfigError } from './issues/config-error';
import type { Issue } from './issues/issue';
import type { AsyncLoadOptions, LoadOptions } from './load-options';
import { report } from './report/report';
import { resolve } from './resolve/resolve';
import { flatten } from './resolve/state';
import { diagnose } from './resolve/diagnose';
import type { Layer } from './sources/layer';
import { openSources, openSourcesAsync, sourceList } from './sources/open-sources';
import { Validator } from './validate/validate';

const loadedWith = new WeakMap<object, LoadOptions>();

/** The options that a root instance was loaded with. */
export function optionsOf(config: object): LoadOptions | undefined {
  return loadedWith.get(config);
}

const CLEAN = { error: undefined, warnings: [] };

export interface RunOptions extends AsyncLoadOptions {
  /** Other classes that read the same sources, so that their names are not `unknown`. */
  readonly siblings?: readonly Plan[];
  /** Remembers computed defaults for later loads that are given the same map. */
  readonly defaults?: Map<string, unknown>;
}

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
}

export function run<T extends object>(type: ConfigClass<T>, options: RunOptions): Outcome<T> {
  const { env = process.env, siblings = [] } = options;
  const plan = planOf(type, options);
  const layers = openSources(sourcesOf(plan, options), { plan, siblings, env, signal: undefined });
  return evaluate<T>(plan, layers, options)();
}

export async function runAsync<T extends object>(type: ConfigClass<T>, options: RunOptions): Promise<Outcome<T>> {
  const { env = process.env, siblings = [], signal } = options;
  const plan = planOf(type, options);
  signal?.throwIfAborted();
  const layers = await abortable(openSourcesAsync(sourcesOf(plan, options), { plan, siblings, env, signal }), signal);
  const asyncRules: Promise<void>[] = [];
  const finish = evaluate<T>(plan, layers, options, asyncRules);
  await abortable(Promise.all(asyncRules), signal);
  return finish();
}

export function sourcesOf(plan: Plan, { sources, env }: LoadOptions): ReturnType<typeof sourceList> {
  return sourceList(sources ?? (env ? [] : plan.shape.options.sources));
}

/** Read, build and validate. The function that it returns reports, once any async rules are done. */
export function evaluate<T>(
  plan: Plan,
  layers: readonly Layer[],
  options: RunOptions,
  asyncRules?: Promise<void>[],
): () => Outcome<T> {
  const { root, context } = resolve(plan, layers, options);
  const { secrets } = context;
  const value = build(root, secrets) as T;
  loadedWith.set(value as object, options);
  const states = flatten(root);
  if (states.some((state) => state.kind === 'section' && state.section.shape.hasRules)) {
    new Validator(secrets, asyncRules).validate(states);
  }

  return () => {
    let findings = layers.flatMap((layer) => layer.findings ?? []);
    const unset: string[] = [];
    let typosPossible = plan.prefix !== '' || plan.collections.length > 0;
    for (const state of states) {
      for (const finding of state.findings) findings.push(finding);
      if (state.kind === 'field' && state.field.unset) unset.push(...state.field.names);
      typosPossible ||= state.kind === 'field' ? state.text === undefined : state.status === 'unset';
    }
    if (typosPossible) findings = diagnose(findings, states, context);
    const { error, warnings } =
      findings.length > 0 ? report(findings, plan.shape.type.name, secrets, options.unknown) : CLEAN;
    if (!error && options.freeze !== false) freeze(states);
    const files = layers.flatMap((layer) => layer.files ?? []).concat(context.files);
    return { value, error, warnings, files, unset, state: root, secrets };
  };
}

/** A load's side effects: its warnings, and on success the removal of secrets from the environment. */
export function settle(outcome: Outcome<unknown>, options: LoadOptions): void {
  const { onWarning = emitWarning } = options;
  for (const warning of outcome.warnings) onWarning(warning);
  if (outcome.error || options.keep || options.env) return;
  for (const name of outcome.unset) Reflect.deleteProperty(process.env, name);
}

function emitWarning({ message }: Issue): void {
  process.emitWarning(message, 'ConfigWarning');
}

/** Gives up on work that ignores the signal. */
function abortable<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return work;
  return new Promise((resolveWork, reject) => {
    const abort = (): void => {
      reject(signal.reason as Error);
    };
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    void work.then(resolveWork, reject).finally(() => {
      signal.removeEventListener('abort', abort);
    });
  });
}
