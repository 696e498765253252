import type { ConfigClass } from '../declare/options';
import { planOf } from '../declare/plan-of';
import type { Resolver } from '../declare/resolver';
import type { CustomSource } from '../declare/source';
import { ConfigError } from '../issues/config-error';
import type { AsyncLoadOptions, RunOptions } from '../load-options';
import { runAsync } from '../pipeline';
import type { Outcome } from '../report/outcome';
import { checkTimeout, startDeadline, type Deadline } from '../sources/deadline';
import { layerSource, type Layer, type LayerSource } from '../sources/layer';
import { openSource, sourcesOf } from '../sources/open-sources';
import { processEnv } from '../sources/process-env';
import { Settler } from './settler';
import { isRereadable } from './watched-files';

type Answers = Map<string, ReturnType<Resolver['resolve']>>;

export interface Reading<T> extends Outcome<T> {
  /** What each source without files gave. */
  readonly fileless: ReadonlyMap<unknown, Layer[]>;
  /** What each resolver gave. */
  readonly answers: Answers;
  /** A source without files or a secret manager failed or was late, and no edit will tell when it is back. */
  readonly away: boolean;
}

interface ReadOptions<T> extends Pick<RunOptions, 'timeout' | 'earlier'> {
  /** Only files are read. The other sources and the resolvers give what they gave in this load. */
  readonly reuse?: Reading<T> | undefined;
}

/** The failure of a load whose async rules did not end in time. */
export class LateRules extends ConfigError {}

/** Loads one class again and again. */
export class Loader<T extends object> {
  readonly sources: readonly (CustomSource | LayerSource)[];
  readonly #type: ConfigClass<T>;
  readonly #options: AsyncLoadOptions;
  readonly #resolvers: readonly Resolver[] | undefined;
  readonly #settler = new Settler();
  /** A generated key must not rotate because something else changed. */
  readonly #defaults = new Map<string, unknown>();

  constructor(type: ConfigClass<T>, options: AsyncLoadOptions) {
    const plan = planOf(type, options);
    checkTimeout(options.timeout);
    this.sources = sourcesOf(plan, options);
    this.#type = type;
    this.#options = options;
    this.#resolvers = options.resolvers ?? plan.shape.options.resolvers;
  }

  async read(signal: AbortSignal, { reuse, ...given }: ReadOptions<T>): Promise<Reading<T>> {
    const fileless = new Map<unknown, Layer[]>();
    const answers: Answers = new Map(reuse?.answers);
    let missing = 0;
    const sources = this.sources.map((source) =>
      source === processEnv()
        ? source
        : layerSource(source.name, async (context) => {
            missing++;
            const layers = reuse?.fileless.get(source) ?? (await openSource(source, context));
            const hasFiles = layers.some(({ files }) => files?.some(isRereadable));
            if (context.signal?.aborted) return layers;
            if (!hasFiles) fileless.set(source, layers);
            if (hasFiles || !layers.some(({ failed }) => failed)) missing--;
            return layers;
          }),
    );
    const outcome = await this.#run(signal, {
      ...this.#settler.restore(this.#options),
      ...given,
      ...(this.#resolvers && { resolvers: remembering(this.#resolvers, answers) }),
      sources,
      defaults: this.#defaults,
    });
    return { ...outcome, fileless, answers, away: missing > 0 || outcome.unfetched };
  }

  settle(outcome: Outcome<T>): void {
    this.#settler.settle(outcome, this.#options);
  }

  /** A load bounds its sources and references. This gives its rules the same time. */
  async #run(signal: AbortSignal, options: RunOptions): Promise<Outcome<T>> {
    const abort = new AbortController();
    const forward = (): void => abort.abort(signal.reason);
    let rules: Deadline | undefined;
    const beforeRules = (): void => {
      rules?.stop();
      rules = startDeadline(options.timeout ?? Infinity, undefined);
      rules.passed.catch(({ message }: Error) =>
        abort.abort(new LateRules([{ kind: 'source', message: `An async rule ${message}.` }], this.#type.name)),
      );
    };
    signal.throwIfAborted();
    signal.addEventListener('abort', forward);
    try {
      return await runAsync(this.#type, { ...options, signal: abort.signal, beforeRules });
    } finally {
      rules?.stop();
      signal.removeEventListener('abort', forward);
    }
  }
}

/** The same resolvers, which are asked only for what `answers` lacks. What is no list of resolvers is left for the load to refuse. */
function remembering(resolvers: readonly Resolver[], answers: Answers): readonly Resolver[] {
  const given: unknown = resolvers;
  const isResolver = (item: unknown): boolean => typeof (Object(item) as Partial<Resolver>).resolve === 'function';
  if (!Array.isArray(given) || !given.every(isResolver)) return resolvers;
  return resolvers.map((resolver) => ({
    scheme: resolver.scheme,
    resolve(reference) {
      const id = JSON.stringify([resolver.scheme, reference.name, reference.params]);
      const answer = answers.get(id) ?? resolver.resolve(reference);
      answers.set(id, answer);
      return answer;
    },
  }));
}
