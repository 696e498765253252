import type { CustomSource, Unwatch } from '../core/declare/source';
import { startDeadline } from '../waits/timers';

type Watchable = Pick<CustomSource, 'name' | 'watch'>;

export interface SourceFailure {
  readonly name: string;
  readonly cause: unknown;
  /** It gave no answer in time. */
  readonly late?: boolean;
}

/** The `watch` calls of one watcher's sources. */
export class Subscriptions {
  readonly #stops: (readonly [Watchable, Unwatch])[] = [];
  #stopped = false;

  /** Starts all side by side, and gives the failures of those that could not start. */
  async start(
    sources: readonly Watchable[],
    changed: () => void,
    failed: (failure: SourceFailure) => void,
    timeout: number,
  ): Promise<SourceFailure[]> {
    const starts = [...new Set(sources)].map((source) =>
      attempt(source, timeout, async () => {
        const { name } = source;
        const unwatch: Unwatch | undefined = await source.watch?.(changed, (cause) => failed({ name, cause }));
        if (typeof unwatch !== 'function') return;
        if (this.#stopped) await unwatch();
        else this.#stops.push([source, unwatch]);
      }),
    );
    return (await Promise.all(starts)).flat();
  }

  /** Stops all, whatever one of them throws. A source that is still starting is stopped as soon as it has started. */
  async stop(timeout: number): Promise<SourceFailure[]> {
    this.#stopped = true;
    const stops = this.#stops.splice(0).map(([source, unwatch]) => attempt(source, timeout, unwatch));
    return (await Promise.all(stops)).flat();
  }
}

async function attempt({ name }: Watchable, timeout: number, work: () => unknown): Promise<SourceFailure[]> {
  const deadline = startDeadline(timeout, undefined);
  try {
    await Promise.race([work(), deadline.passed]);
    return [];
  } catch (cause) {
    return [{ name, cause, late: deadline.signal.aborted }];
  } finally {
    deadline.stop();
  }
}
