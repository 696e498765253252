import type { CustomSource, Unwatch } from '../declare/source';

type Watchable = Pick<CustomSource, 'name' | 'watch'>;

export interface SourceFailure {
  readonly name: string;
  readonly cause: unknown;
}

/** The `watch` calls of one watcher's sources. */
export class Subscriptions {
  readonly #stops: (() => Promise<SourceFailure[]>)[] = [];
  #stopped = false;

  /** Starts all side by side, and gives the failures of those that could not start. */
  async start(
    sources: readonly Watchable[],
    changed: () => void,
    failed: (failure: SourceFailure) => void,
  ): Promise<SourceFailure[]> {
    const starts = [...new Set(sources)].map((source) =>
      attempt(source, async () => {
        const { name } = source;
        const unwatch: Unwatch | undefined = await source.watch?.(changed, (cause) => failed({ name, cause }));
        if (typeof unwatch !== 'function') return;
        if (this.#stopped) await unwatch();
        else this.#stops.push(() => attempt(source, unwatch));
      }),
    );
    return (await Promise.all(starts)).flat();
  }

  /** Stops all, whatever one of them throws. A source that is still starting is stopped as soon as it has started. */
  async stop(): Promise<SourceFailure[]> {
    this.#stopped = true;
    return (await Promise.all(this.#stops.splice(0).map((stop) => stop()))).flat();
  }
}

async function attempt({ name }: Watchable, work: () => unknown): Promise<SourceFailure[]> {
  try {
    await work();
    return [];
  } catch (cause) {
    return [{ name, cause }];
  }
}
