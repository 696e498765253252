import type { ConfigClass } from '../declare/options';
import { planOf } from '../declare/plan';
import type { CustomSource } from '../declare/source';
import type { Issue } from '../issues/issue';
import type { LoadOptions } from '../load-options';
import { runAsync, settle, sourcesOf, type Outcome } from '../pipeline';
import { layerSource, type Layer, type LayerSource } from '../sources/layer';
import { openSourcesAsync } from '../sources/open-sources';
import { processEnv } from '../sources/process-env';
import { isRereadable } from './watched-files';

export interface Reading<T> extends Outcome<T> {
  /** What each source without files gave. */
  readonly fileless: ReadonlyMap<unknown, Layer[]>;
}

interface ReadOptions<T> {
  /** No source is read until this is done. */
  readonly after?: Promise<unknown>;
  /** Only files are read. The other sources give what they gave in this load. */
  readonly reuse?: Reading<T>;
}

/** Loads one class again and again. It remembers the secrets that it unset and the warnings that it gave. */
export class Loader<T extends object> {
  readonly sources: readonly (CustomSource | LayerSource)[];
  readonly #type: ConfigClass<T>;
  readonly #options: LoadOptions;
  readonly #removed = new Map<string, string>();
  readonly #warned = new Set<string>();

  constructor(type: ConfigClass<T>, options: LoadOptions) {
    this.sources = sourcesOf(planOf(type, options), options);
    this.#type = type;
    this.#options = options;
  }

  async read(signal: AbortSignal, { after, reuse }: ReadOptions<T>): Promise<Reading<T>> {
    const fileless = new Map<unknown, Layer[]>();
    const sources = this.sources.map((source) =>
      source === processEnv()
        ? source
        : layerSource(source.name, async (context) => {
            if (after) await after;
            signal.throwIfAborted();
            const layers = reuse?.fileless.get(source) ?? (await openSourcesAsync([source], context));
            if (!layers.some(({ files }) => files?.some(isRereadable))) fileless.set(source, layers);
            return layers;
          }),
    );
    const restored = this.#removed.size > 0 && { env: { ...Object.fromEntries(this.#removed), ...process.env } };
    return { ...(await runAsync(this.#type, { ...this.#options, ...restored, sources, signal })), fileless };
  }

  /** Unsets secrets, and passes on the warnings that are new. */
  settle(outcome: Outcome<T>): void {
    const held = outcome.unset.map((name) => [name, process.env[name]] as const);
    settle({ ...outcome, warnings: outcome.warnings.filter((warning) => this.#isNew(warning)) }, this.#options);
    for (const [name, text] of held) if (text !== undefined && !(name in process.env)) this.#removed.set(name, text);
  }

  #isNew({ message }: Issue): boolean {
    // An edit higher up in a file moves a warning to another line.
    const key = message.replace(/(?<=:|line )\d+/g, '');
    return !this.#warned.has(key) && Boolean(this.#warned.add(key));
  }
}
