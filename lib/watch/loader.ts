import type { ConfigClass } from '../core/declare/options';
import type { Plan } from '../core/declare/plan';
import type { CustomSource } from '../core/declare/source';
import type { AsyncLoadOptions } from '../core/load-options';
import type { Outcome } from '../core/report/outcome';
import type { SideEffects } from '../core/report/side-effects';
import type { Inputs, LoadSession } from '../core/session';
import type { Layer, LayerSource } from '../core/sources/layer';
import type { Toolkit } from '../core/toolkit';
import { startDeadline } from '../waits/timers';
import { isRereadable } from './watched-files';

/** One load of a watcher. */
export interface WatchedLoad<T> extends Outcome<T> {
  /** What a later load that reads only the files takes from this one. */
  readonly withoutFiles: Inputs;
  /** A remote source or a secret manager failed or was late. No file changes when it recovers, so we must retry. */
  readonly hasOutage: boolean;
}

/** Loads one class again and again. */
export class Loader<T extends object> {
  readonly session: LoadSession;
  readonly sources: readonly (CustomSource | LayerSource)[];
  readonly #plan: Plan;
  readonly #options: AsyncLoadOptions;

  constructor(type: ConfigClass<T>, options: AsyncLoadOptions, core: Toolkit) {
    this.#plan = core.planOf(type, options);
    core.checkTimeout(options.timeout);
    this.sources = core.sourcesOf(this.#plan, options);
    this.session = new core.LoadSession();
    this.#options = options;
  }

  /** @param timeout For each source, each secret reference and the async rules. */
  async read(signal: AbortSignal, timeout: number | undefined, reuse?: Inputs): Promise<WatchedLoad<T>> {
    signal.throwIfAborted();
    // A source may keep its signal. The caller's must not reach it once this load has ended.
    const own = startDeadline(Infinity, signal);
    try {
      const options = { ...this.#options, sources: this.sources, signal: own.signal, ...(timeout && { timeout }) };
      const outcome = await this.session.load<T>(this.#plan, options, { reuse, rulesTimeout: timeout });
      const fileless = [...outcome.sources].filter(([, layers]) => !layers.some(isReadAgain));
      const hasOutage = outcome.unfetched || fileless.some(([, layers]) => layers.some(({ failed }) => failed));
      return { ...outcome, withoutFiles: { sources: new Map(fileless), fetched: outcome.fetched }, hasOutage };
    } finally {
      own.stop();
    }
  }

  applySideEffects(effects: SideEffects): void {
    this.session.emitNewWarnings(effects, this.#options);
    this.session.applyEnvChanges(effects, this.#options);
  }
}

function isReadAgain({ kind, files }: Layer): boolean {
  return kind === 'environment' || (files?.some(isRereadable) ?? false);
}
