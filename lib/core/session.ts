import { KnownSecrets } from '../masking/known-secrets';
import { abortable } from '../waits/promises';
import { startDeadline } from '../waits/timers';
import { findFieldIn, type Plan } from './declare/plan';
import { ConfigError, type Issue } from './issues/errors';
import type { Finding } from './issues/finding';
import type { AsyncLoadOptions, LoadOptions } from './load-options';
import type { LoadInput } from './load/context';
import { NONE } from './load/result';
import { runSteps, runStepsAsync, type AsyncSteps, type Checked } from './pipeline';
import { dropSilenced } from './report/join';
import { joinOutcomes, outcomeOf, type Outcome } from './report/outcome';
import { report } from './report/report';
import { applyEnvChanges, emitWarnings, type SideEffects } from './report/side-effects';
import { FetchedSecrets } from './sources/fetched-secrets';
import type { Layer } from './sources/layer';
import { LoadFiles } from './sources/load-files';
import { openSources, openSourcesAsync, type OpenedSources } from './sources/open-sources';
import { processEnv } from './sources/process-env';
import { SecretReferences } from './sources/secret-references';

/** What one load of a session does differently. */
export interface LoadRequest {
  /** Other classes that read the same sources, so that their names are not `unknown`. */
  readonly siblings?: readonly Plan[];
  /** The sources, if they are open already. */
  readonly layers?: readonly Layer[];
  /** What these sources and references gave an earlier load. They are not asked again. */
  readonly reuse?: Inputs | undefined;
  /** Milliseconds to wait for the async rules, after which the load throws `RulesTimeoutError`. The default is no limit. */
  readonly rulesTimeout?: number | undefined;
  /** `false` makes a bad value a problem even in a `lenient` field. */
  readonly lenient?: boolean;
  /** Whether to tell of a ./.env that nothing reads. By default, a load does so unless it has the `env` option. */
  readonly looksForDotEnv?: boolean;
  /**
   * The environment of a process on another machine. The files and the secret references that the load meets then count
   * as set but not known.
   */
  readonly environment?: Layer;
}

/** What a load got from outside. */
export interface Inputs {
  readonly sources: OpenedSources;
  readonly fetched: FetchedSecrets;
}

/** The failure of a load whose async rules did not end in time. */
export class RulesTimeoutError extends ConfigError {}

/**
 * Owns all that outlasts one load. A plain load has a session to itself. A watcher keeps one for all its reloads, and
 * a Nest application one for its root and its features.
 */
export class LoadSession {
  /** The secrets of the configs in use. A later load's source may quote them when it fails. */
  #secrets: readonly KnownSecrets[] = NONE;
  /** By class. A generated key must not change because something else was reloaded. */
  readonly #defaults = new Map<Plan, Map<string, unknown>>();
  readonly #warned = new Set<string>();
  /** The variables that `unset: true` took out of `process.env`. Later loads still see them. */
  readonly #removed: Map<string, string>;
  /** The files as `open` last saw them. A load that is given its layers must see the same. */
  #openedFiles: LoadFiles | undefined;

  /** @param parent A session that outlives this one, and so must keep the variables that this one removes. */
  constructor(parent?: LoadSession) {
    this.#removed = parent ? parent.#removed : new Map<string, string>();
  }

  /** From now on, these are the secrets of the configs in use. */
  useSecrets(...secrets: KnownSecrets[]): void {
    this.#secrets = secrets;
  }

  loadSync<T>(plan: Plan, options: LoadOptions): Outcome<T> {
    const files = new LoadFiles();
    const layers = openSources(plan, options, { siblings: NONE, removed: this.#removed, files });
    const { load, findings } = runSteps(this.#inputFor(plan, options, {}, { layers, files }, undefined));
    return outcomeOf(load, findings);
  }

  /** It emits no warning and leaves `process.env` alone. Call `emitNewWarnings` and `applyEnvChanges` for that. */
  async load<T>(plan: Plan, options: AsyncLoadOptions, request: LoadRequest = {}): Promise<Outcome<T> & Inputs> {
    const fetched = new FetchedSecrets(request.reuse?.fetched);
    const files = (request.layers && this.#openedFiles) ?? new LoadFiles();
    const { load, findings, sources } = await this.#check(plan, options, request, fetched, files);
    return { ...outcomeOf<T>(load, findings), sources, fetched };
  }

  /**
   * Loads several classes as if they were one: a secret that two of them refer to is fetched once, they see one
   * version of a mount, and they have one error. If all are valid, they join the configs in use.
   */
  async loadTogether(
    loads: readonly { plan: Plan; options: AsyncLoadOptions; siblings: readonly Plan[] }[],
  ): Promise<SideEffects & { readonly values: readonly object[] }> {
    const fetched = new FetchedSecrets();
    const files = new LoadFiles();
    const all = await Promise.all(
      loads.map(({ plan, options, siblings }) => this.#check(plan, options, { siblings }, fetched, files)),
    );
    const own = all.map(({ load }) => load.context.secrets);
    const known = [...this.#secrets, ...own];
    // One class's issue or value may hold another's secret.
    for (const secrets of own) for (const other of known) secrets.include(other);
    const joined = joinOutcomes(all.map(({ load, findings }) => outcomeOf<object>(load, findings)));
    if (!joined.error) this.useSecrets(...this.#secrets, ...own);
    return joined;
  }

  /** Opens the sources, for several loads that are given them as `layers`. */
  async open(plan: Plan, options: AsyncLoadOptions, siblings: readonly Plan[] = NONE): Promise<readonly Layer[]> {
    const files = (this.#openedFiles = new LoadFiles());
    return (await openSourcesAsync(plan, options, { siblings, removed: this.#removed, files })).layers;
  }

  /** The error for findings that no load made, with the secrets of the configs in use masked. */
  errorOf(findings: readonly Finding[], subject: string): ConfigError {
    return report(findings, subject, new KnownSecrets(...this.#secrets)).error as ConfigError;
  }

  /** Passes on advice that no load made, unless `ignore` silences it. */
  advise(findings: readonly Finding[], plan: Plan, options: LoadOptions): void {
    const given = dropSilenced(findings, { plan, options, siblings: NONE });
    this.emitNewWarnings(report(given, plan.shape.type.name, new KnownSecrets(...this.#secrets)), options);
  }

  /** Passes on the warnings that this session has not given yet. */
  emitNewWarnings({ warnings }: Pick<SideEffects, 'warnings'>, options: LoadOptions): void {
    const newWarnings: Issue[] = [];
    for (const warning of warnings) {
      // An edit higher up in a file moves a warning to another line.
      const key = warning.message.replace(/(?<=:|line )\d+/g, '');
      if (!this.#warned.has(key)) newWarnings.push(warning);
      this.#warned.add(key);
    }
    emitWarnings(newWarnings, options);
  }

  /** Changes `process.env` as a good load asks, and remembers what that removes. */
  applyEnvChanges(effects: SideEffects, options: LoadOptions): void {
    const before = effects.unset.map((name) => [name, process.env[name]] as const);
    applyEnvChanges(effects, options);
    for (const [name, text] of before) if (text !== undefined && !(name in process.env)) this.#removed.set(name, text);
  }

  async #check(
    plan: Plan,
    options: AsyncLoadOptions,
    request: LoadRequest,
    fetched: FetchedSecrets,
    files: LoadFiles,
  ): Promise<Checked & { sources: OpenedSources }> {
    const { siblings = NONE, layers, reuse, environment, rulesTimeout = Infinity, lenient = true } = request;
    const atHand = environment ? new Map([[processEnv(), [environment]]]) : reuse?.sources;
    const opened = layers
      ? { layers, sources: new Map() }
      : await openSourcesAsync(plan, options, { siblings, removed: this.#removed, files }, atHand);
    const waitForRules: AsyncSteps['waitForRules'] = (rules) => inTime(rules, rulesTimeout, plan, options.signal);
    const input = this.#inputFor(plan, options, request, { layers: opened.layers, files }, fetched);
    return { ...(await runStepsAsync(input, { lenient, waitForRules })), sources: opened.sources };
  }

  /** @param fetched It is `undefined` in a synchronous load, which cannot fetch. */
  #inputFor(
    plan: Plan,
    options: AsyncLoadOptions,
    { siblings = NONE, looksForDotEnv = !options.env, environment }: LoadRequest,
    { layers, files }: Pick<LoadInput, 'layers' | 'files'>,
    fetched: FetchedSecrets | undefined,
  ): LoadInput {
    const resolvers = options.resolvers ?? plan.shape.options.resolvers;
    const isElsewhere = environment !== undefined;
    const references = resolvers && new SecretReferences(resolvers, fetched, isElsewhere);
    const defaults = this.#defaults.get(plan) ?? new Map<string, unknown>();
    this.#defaults.set(plan, defaults);
    const others = plan.within ? [...siblings, plan.within.root] : siblings;
    const secrets = new KnownSecrets(...this.#secrets);
    secrets.useNames(secretNamesOf([plan, ...others]));
    return {
      plan,
      layers,
      options,
      siblings: others,
      secrets,
      defaults,
      references,
      files,
      looksForDotEnv,
      isElsewhere,
    };
  }
}

/** A config keeps this function, so it is made where it can hold on to nothing but the plans. */
function secretNamesOf(plans: readonly Plan[]): (name: string) => boolean {
  return (name) => {
    const field = findFieldIn(plans, name);
    // What follows NAME_FILE= is a path.
    return field?.secret === true && (!name.endsWith('_FILE') || field.names.includes(name));
  };
}

async function inTime<T>(rules: Promise<T>, timeout: number, plan: Plan, signal: AbortSignal | undefined): Promise<T> {
  if (timeout === Infinity) return abortable(rules, signal);
  const deadline = startDeadline(timeout, signal);
  const late = deadline.passed.catch(({ message }: Error) => {
    throw new RulesTimeoutError([{ kind: 'source', message: `An async rule ${message}.` }], plan.shape.type.name);
  });
  try {
    return await abortable(Promise.race([rules, late]), signal);
  } finally {
    deadline.stop();
  }
}
