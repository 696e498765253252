import {
  ConfigDefinitionError,
  joinOutcomes,
  planOf,
  runAsync,
  sectionBindings,
  Settler,
  sourcesOf,
  type AsyncLoadOptions,
  type ConfigClass,
  type Outcome,
  type Plan,
  type Resolver,
  type RunOptions,
  type Source,
} from '../core/index';
import { featurePlans } from './features';
import { readOnce } from './read-once';
import { SharedResolvers } from './shared-resolvers';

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
  readonly #outcomes: Outcome<object>[] = [];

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
      const starting = this.#atStart.includes(type);
      const types = starting ? this.#atStart : [type];
      const load = this.#load(types, starting ? this.#options : afterStart(this.#options));
      for (const each of types) this.#loads.set(each, load);
    }
    return (await this.#loads.get(type))?.get(type);
  }

  async #load(types: readonly ConfigClass[], options: AsyncLoadOptions): Promise<Map<ConfigClass, object>> {
    const { type: root, config, settler } = this.#root;
    const wanted = [...(types.includes(root) && !config ? [root] : []), ...types.filter((type) => type !== root)];
    for (const type of wanted) refuseSection(type, root);
    const shared = { ...settler.restore(options), sources: this.#sources };
    const classes = new Set([...this.classes, ...wanted]);
    const plans = new Map([...classes].map((type) => [type, type === root ? this.#plan : planOf(type)]));
    for (const plan of featurePlans()) if (!plans.has(plan.shape.type)) plans.set(plan.shape.type, plan);
    const resolvers = new SharedResolvers();
    const outcomes = await Promise.all(
      wanted.map((type) => runAsync(type, this.#optionsFor(type, shared, plans, resolvers))),
    );

    const [first, ...others] = outcomes;
    if (first) this.#settle(joinOutcomes(first, others, this.#outcomes), options);
    this.#outcomes.push(...outcomes);
    // When a config is printed, one of its values may hold another class's secret.
    for (const { secrets } of outcomes) for (const other of this.#outcomes) secrets.include(other.secrets);
    const configs = new Map(outcomes.map(({ value }, index) => [wanted[index] as ConfigClass, value]));
    return config ? configs.set(root, config) : configs;
  }

  #optionsFor(
    type: ConfigClass,
    shared: RunOptions,
    plans: ReadonlyMap<ConfigClass, Plan>,
    resolvers: SharedResolvers,
  ): RunOptions {
    const declared = (plan: Plan | undefined): readonly Resolver[] => plan?.shape.options.resolvers ?? [];
    const options = {
      ...shared,
      siblings: [...plans].flatMap(([other, plan]) => (other === type ? [] : plan)),
      resolvers: shared.resolvers
        ? resolvers.of(shared.resolvers)
        : resolvers.of(declared(plans.get(type)), declared(this.#plan)),
    };
    if (type === this.#root.type) return options;
    // A feature has the same names in every application, and in its help.
    delete options.prefix;
    delete options.naming;
    delete options.separator;
    return options;
  }

  #settle(outcome: Outcome<object>, options: AsyncLoadOptions): void {
    // Each application gives its own warnings, though the root outlives it.
    this.#warnings.settle({ ...outcome, unset: [], exported: undefined }, options);
    if (outcome.error) throw outcome.error;
    this.#root.settler.settle({ ...outcome, warnings: [] }, options);
  }
}

/** A time limit for boot must not fail a lazy module an hour later, and the files' values are exported by then. */
function afterStart(options: AsyncLoadOptions): AsyncLoadOptions {
  const later = { ...options, exportEnv: false };
  delete later.signal;
  return later;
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
