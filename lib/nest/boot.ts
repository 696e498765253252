import {
  ConfigDefinitionError,
  injectionPart,
  LoadSession,
  planOf,
  sourcesOf,
  type AsyncLoadOptions,
  type ConfigClass,
  type Finding,
  type Outcome,
  type Plan,
  type Resolver,
} from '../core/index';
import { featurePlans } from './features';
import { readOnce } from './read-once';

/** What `forRoot` or `forRootAsync` was given. */
export interface Root {
  readonly type: ConfigClass;
  /** A config that was loaded before boot. */
  readonly loaded?: { readonly config: object; readonly secrets: Outcome<object>['secrets'] };
  /** It holds the secrets that this root removed from `process.env`, for when it starts again. */
  readonly session: LoadSession;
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
  readonly #session: LoadSession;
  readonly #discover: () => Application;
  readonly #atStart: readonly ConfigClass[];
  readonly #loads = new Map<ConfigClass, Promise<Map<ConfigClass, object>>>();

  constructor(root: Root, options: AsyncLoadOptions, discover: () => Application) {
    this.#root = root;
    this.#plan = planOf(root.type, options);
    const sources = sourcesOf(this.#plan, options).map((source) => ('builtIn' in source ? source : readOnce(source)));
    this.#options = { ...options, sources };
    // Each application gives its own warnings and computes its own defaults, though the root outlives it.
    this.#session = new LoadSession(root.session);
    if (root.loaded) this.#session.useSecrets(root.loaded.secrets);
    this.#discover = discover;
    this.#atStart = discover().toLoad;
  }

  get classes(): readonly ConfigClass[] {
    return this.#discover().classes;
  }

  advise(findings: readonly Finding[]): void {
    this.#session.advise(findings, this.#plan, this.#options);
  }

  /** The instance, once every class that the application starts with has proved valid. One in a lazy module loads alone. */
  async get(type: ConfigClass): Promise<object | undefined> {
    if (!this.#loads.has(type)) {
      const starting = this.#atStart.includes(type);
      const types = starting ? this.#atStart : [type];
      const load = this.#load(types, starting ? this.#options : forLaterLoads(this.#options));
      for (const each of types) this.#loads.set(each, load);
    }
    return (await this.#loads.get(type))?.get(type);
  }

  /** A feature takes no prefix or naming from the root. It has the same names in every application, and in its help. */
  #planOf(type: ConfigClass): Plan {
    if (type === this.#root.type) return this.#plan;
    const own = planOf(type);
    if (own.within?.root.shape.type === this.#root.type) return planOf(type, this.#options);
    // It reads the root's files, so it must be in the root's stage.
    const { stageVariable } = this.#plan;
    return stageVariable === 'NODE_ENV' ? own : planOf(type, { stageVariable });
  }

  async #load(types: readonly ConfigClass[], options: AsyncLoadOptions): Promise<Map<ConfigClass, object>> {
    const { type: root, loaded } = this.#root;
    const wanted = [...(types.includes(root) && !loaded ? [root] : []), ...types.filter((type) => type !== root)];
    for (const type of wanted) refuseSection(type, root);
    const classes = new Set([...this.classes, ...wanted]);
    const plans = new Map([...classes].map((type) => [type, this.#planOf(type)]));
    for (const plan of featurePlans()) if (!plans.has(plan.shape.type)) plans.set(plan.shape.type, plan);

    const loads = wanted.map((type) => {
      const plan = plans.get(type) as Plan;
      const resolvers = options.resolvers ?? resolversOf(plan, this.#plan);
      return {
        plan,
        options: { ...options, resolvers },
        siblings: [...plans.values()].filter((other) => other !== plan),
      };
    });
    const outcome = await this.#session.loadTogether(loads);
    this.#session.emitNewWarnings(outcome, options);
    if (outcome.error) throw outcome.error;
    this.#session.applyEnvChanges(outcome, options);
    const configs = new Map(outcome.values.map((value, index) => [wanted[index] as ConfigClass, value]));
    return loaded ? configs.set(root, loaded.config) : configs;
  }
}

/** A time limit for one load must not fail another an hour later, and the files' values are exported by then. */
export function forLaterLoads(options: AsyncLoadOptions): AsyncLoadOptions {
  const later = { ...options, exportEnv: false };
  delete later.signal;
  return later;
}

/** A class's own resolvers, and the root's for other schemes. A malformed list is left for the load to refuse. */
function resolversOf(plan: Plan, root: Plan): readonly Resolver[] {
  const [own, inherited] = [plan.shape.options.resolvers ?? [], root.shape.options.resolvers ?? []];
  for (const list of [own, inherited]) if (!isResolverList(list)) return list;
  const schemes = new Set(own.map(({ scheme }) => scheme.toLowerCase()));
  return [...own, ...inherited.filter(({ scheme }) => !schemes.has(scheme.toLowerCase()))];
}

function isResolverList(list: unknown): boolean {
  return Array.isArray(list) && list.every((one: Partial<Resolver> | undefined) => typeof one?.scheme === 'string');
}

function refuseSection(feature: ConfigClass, root: ConfigClass): void {
  const bindings = injectionPart().bindings(root);
  const path = bindings.find(({ token }) => token === feature)?.path;
  if (path === undefined) return;
  throw new ConfigDefinitionError(
    `EnvModule.forFeature(${feature.name})`,
    `loads a class that ${root.name} has at ${path}`,
    'remove this import, because the root provides its sections everywhere. For separate settings, use a subclass.',
  );
}
