import type { ConfigClass } from '../declare/options';
import { planOf } from '../declare/plan-of';
import type { CustomSource } from '../declare/source';
import type { LoadOptions } from '../load-options';
import { runAsync } from '../pipeline';
import type { Outcome } from '../report/outcome';
import { layerSource, type Layer, type LayerSource } from '../sources/layer';
import { openSource, sourcesOf } from '../sources/open-sources';
import { processEnv } from '../sources/process-env';
import { Settler } from './settler';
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

/** Loads one class again and again. */
export class Loader<T extends object> {
  readonly sources: readonly (CustomSource | LayerSource)[];
  readonly #type: ConfigClass<T>;
  readonly #options: LoadOptions;
  readonly #settler = new Settler();
  /** A generated key must not rotate because something else changed. */
  readonly #defaults = new Map<string, unknown>();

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
            context.signal?.throwIfAborted();
            const layers = reuse?.fileless.get(source) ?? (await openSource(source, context));
            if (!layers.some(({ files }) => files?.some(isRereadable))) fileless.set(source, layers);
            return layers;
          }),
    );
    const options = this.#settler.restore({ ...this.#options, sources, signal, defaults: this.#defaults });
    return { ...(await runAsync(this.#type, options)), fileless };
  }

  settle(outcome: Outcome<T>): void {
    this.#settler.settle(outcome, this.#options);
  }
}
