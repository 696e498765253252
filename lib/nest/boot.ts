import {
  ConfigDefinitionError,
  ConfigError,
  planOf,
  runAsync,
  sectionPlaces,
  sourcesOf,
  type AsyncLoadOptions,
  type ConfigClass,
  type CustomSource,
  type Outcome,
  type Plan,
  type Settler,
  type Source,
  type SourceValues,
} from '../core/index';

/** What a root module keeps from one boot to the next. */
export interface Root {
  readonly type: ConfigClass;
  readonly settler: Settler;
  /** A config that was loaded before boot. */
  readonly given?: { readonly config: object; readonly plan: Plan };
}

/** Every class ever given to `forFeature`. Its names are not `unknown`, even where its module is lazy or left out. */
export const declaredFeatures = new Set<ConfigClass>();

/** The loads of one start of an application: its root class and its features, each once, from the same sources. */
export class Boot {
  readonly root: Root;
  /** The classes that Nest has asked for: the root, unless it is overridden, and the application's features. */
  readonly classes = new Set<ConfigClass>();
  readonly #plan: Plan;
  readonly #options: AsyncLoadOptions;
  readonly #sources: readonly Source[];
  readonly #loads = new Map<ConfigClass, Promise<Outcome<object>>>();
  readonly #results = new Map<ConfigClass, PromiseSettledResult<Outcome<object>>>();
  #started = false;
  #batch: { readonly types: Set<ConfigClass>; readonly done: Promise<void> } | undefined;

  constructor(root: Root, options: AsyncLoadOptions) {
    this.root = root;
    this.#plan = root.given?.plan ?? planOf(root.type, options);
    this.#options = options;
    this.#sources = sourcesOf(this.#plan, options).map((source) => ('builtIn' in source ? source : readOnce(source)));
  }

  /** Loads these classes, with no side effect and no throw. */
  async prepare(types: Iterable<ConfigClass>): Promise<void> {
    const wanted = [...types].filter((type) => !this.#isGiven(type));
    const results = await Promise.allSettled(wanted.map((type) => this.#load(type)));
    results.forEach((result, index) => this.#results.set(wanted[index] as ConfigClass, result));
  }

  /** If a prepared class is bad, throws one report for it and for the prepared ones among `others`. */
  check(type: ConfigClass, others: Iterable<ConfigClass>): void {
    const result = this.#results.get(type);
    if (result?.status === 'rejected') throw result.reason;
    if (result?.value.error) this.#conclude(others);
  }

  /** The instance, once it and every class that is asked for at the same time have proved valid. */
  async get(type: ConfigClass): Promise<object> {
    // Nest calls the factories of all modules within one turn of the event loop.
    this.#batch ??= {
      types: new Set(),
      done: process
        .getBuiltinModule('node:timers/promises')
        .setImmediate()
        .then(() => this.#finishBatch()),
    };
    this.#batch.types.add(type);
    this.classes.add(type);
    await this.#batch.done;
    return this.#isGiven(type) ? (this.root.given?.config as object) : (await this.#load(type)).value;
  }

  async #finishBatch(): Promise<void> {
    const types = [...(this.#batch?.types ?? [])];
    this.#batch = undefined;
    await this.prepare(types);
    this.#started = true;
    for (const type of types) this.check(type, types);
    this.#conclude(types);
  }

  #conclude(types: Iterable<ConfigClass>): void {
    const rootFirst = [...types].sort((a, b) => Number(b === this.root.type) - Number(a === this.root.type));
    const outcomes = rootFirst.flatMap((type) => {
      const result = this.#results.get(type);
      return result?.status === 'fulfilled' ? [result.value] : [];
    });
    const error = joinErrors(outcomes.flatMap((outcome) => outcome.error ?? []));
    for (const outcome of outcomes) this.root.settler.settle({ ...outcome, error }, this.#options);
    if (error) throw error;
  }

  #isGiven(type: ConfigClass): boolean {
    return type === this.root.type && this.root.given !== undefined;
  }

  #load(type: ConfigClass): Promise<Outcome<object>> {
    let load = this.#loads.get(type);
    if (!load) this.#loads.set(type, (load = this.#run(type)));
    return load;
  }

  async #run(type: ConfigClass): Promise<Outcome<object>> {
    const options = { ...this.root.settler.restore(this.#options), sources: this.#sources };
    // A time limit for boot must not fail a lazy module an hour later.
    if (this.#started) delete options.signal;
    const features = [...declaredFeatures].filter((other) => other !== type).map((other) => planOf(other));
    if (type === this.root.type) return runAsync(type, { ...options, siblings: features });

    const [place] = sectionPlaces(this.#plan).get(type) ?? [];
    if (place) {
      throw new ConfigDefinitionError(
        `EnvModule.forFeature(${type.name})`,
        `loads a class that ${this.root.type.name} has at ${place.section.path}`,
        'remove this import, because the root provides its sections everywhere. For separate settings, use a subclass.',
      );
    }
    // A feature has the same names in every application, and in its help.
    delete options.prefix;
    delete options.naming;
    return runAsync(type, { ...options, siblings: [this.#plan, ...features] });
  }
}

function readOnce(source: CustomSource): CustomSource {
  let values: Promise<SourceValues> | undefined;
  return { name: source.name, read: (context) => (values ??= new Promise((done) => done(source.read(context)))) };
}

/** A broken source is an issue of every class, and is listed once. */
function joinErrors(errors: readonly ConfigError[]): ConfigError | undefined {
  if (errors.length < 2) return errors[0];
  const issues = new Map(errors.flatMap((error) => error.issues.map((issue) => [issue.message, issue] as const)));
  const cause = errors.find((error) => error.cause !== undefined)?.cause;
  return new ConfigError([...issues.values()], undefined, cause === undefined ? undefined : { cause }).withTrail(
    errors.find((error) => error.trail)?.trail,
  );
}
