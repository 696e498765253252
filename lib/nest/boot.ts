import {
  ConfigDefinitionError,
  ConfigError,
  planOf,
  runAsync,
  sectionBindings,
  Settler,
  sourcesOf,
  type AsyncLoadOptions,
  type ConfigClass,
  type Outcome,
  type Plan,
  type Source,
} from '../core/index';
import { readOnce } from './read-once';

/** What `forRoot` or `forRootAsync` was given. */
export interface Root {
  readonly type: ConfigClass;
  /** An instance that was loaded before boot. */
  readonly config?: object;
  /** It holds the secrets that this root removed from `process.env`, for when it starts again. */
  readonly settler: Settler;
}

/** The config classes in the modules that an application has so far. */
export interface Application {
  readonly classes: readonly ConfigClass[];
  /** Those that are not overridden. */
  readonly toLoad: readonly ConfigClass[];
}

/** The loads of one application: its root class and its features, each once, from the same sources. */
export class Boot {
  readonly #root: Root;
  readonly #plan: Plan;
  readonly #options: AsyncLoadOptions;
  readonly #sources: readonly Source[];
  readonly #discover: () => Application;
  readonly #atStart: readonly ConfigClass[];
  readonly #loads = new Map<ConfigClass, Promise<Map<ConfigClass, object>>>();
  readonly #warnings = new Settler();

  constructor(root: Root, options: AsyncLoadOptions, discover: () => Application) {
    this.#root = root;
    this.#plan = planOf(root.type, options);
    this.#options = options;
    this.#sources = sourcesOf(this.#plan, options).map((source) => ('builtIn' in source ? source : readOnce(source)));
    this.#discover = discover;
    this.#atStart = discover().toLoad;
  }

  get classes(): readonly ConfigClass[] {
    return this.#discover().classes;
  }

  /** The instance, once every class that the application starts with has proved valid. One in a lazy module loads alone. */
  async get(type: ConfigClass): Promise<object | undefined> {
    if (!this.#loads.has(type)) {
      const { signal, ...lasting } = this.#options;
      const starting = this.#atStart.includes(type);
      const types = starting ? this.#atStart : [type];
      // A time limit for boot must not fail a lazy module an hour later.
      const load = this.#load(types, starting && signal ? { ...lasting, signal } : lasting);
      for (const each of types) this.#loads.set(each, load);
    }
    return (await this.#loads.get(type))?.get(type);
  }

  async #load(types: readonly ConfigClass[], options: AsyncLoadOptions): Promise<Map<ConfigClass, object>> {
    const { type: root, config, settler } = this.#root;
    const wanted = [...(types.includes(root) && !config ? [root] : []), ...types.filter((type) => type !== root)];
    const shared = { ...settler.restore(options), sources: this.#sources };
    const plans = this.classes.map((type) => (type === root ? this.#plan : planOf(type)));
    const outcomes = await Promise.all(wanted.map((type) => this.#run(type, shared, plans)));

    const error = joinErrors(outcomes.flatMap((outcome) => outcome.error ?? []));
    for (const outcome of outcomes) {
      // Each application gives its own warnings, and nothing is changed unless all its classes are valid.
      this.#warnings.settle(outcome, { ...options, keep: true, exportEnv: false });
      if (!error) settler.settle({ ...outcome, warnings: [] }, options);
    }
    if (error) throw error;
    const configs = new Map(outcomes.map(({ value }, index) => [wanted[index] as ConfigClass, value]));
    return config ? configs.set(root, config) : configs;
  }

  async #run(type: ConfigClass, options: AsyncLoadOptions, plans: readonly Plan[]): Promise<Outcome<object>> {
    const root = this.#root.type;
    const own = { ...options, siblings: plans.filter(({ shape }) => shape.type !== type) };
    if (type === root) return runAsync(type, own);
    refuseSection(type, root);
    // A feature has the same names in every application, and in its help.
    delete own.prefix;
    delete own.naming;
    delete own.separator;
    return runAsync(type, own);
  }
}

function refuseSection(feature: ConfigClass, root: ConfigClass): void {
  const path = sectionBindings(root).find(({ token }) => token === feature)?.path;
  if (path === undefined) return;
  throw new ConfigDefinitionError(
    `EnvModule.forFeature(${feature.name})`,
    `loads a class that ${root.name} has at ${path}`,
    'remove this import, because the root provides its sections everywhere. For separate settings, use a subclass.',
  );
}

/** A broken source is an issue of every class, and is listed once, as are the sources that were read. */
function joinErrors(errors: readonly ConfigError[]): ConfigError | undefined {
  if (errors.length < 2) return errors[0];
  const issues = new Map(errors.flatMap((error) => error.issues.map((issue) => [issue.message, issue] as const)));
  const cause = errors.find((error) => error.cause !== undefined)?.cause;
  return new ConfigError([...issues.values()], undefined, cause === undefined ? undefined : { cause }).withTrail(
    errors.find((error) => error.trail)?.trail,
  );
}
