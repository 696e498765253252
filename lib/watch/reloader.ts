import type { ConfigClass } from '../core/declare/options';
import type { ConfigError } from '../core/issues/errors';
import type { Finding } from '../core/issues/finding';
import type { AsyncLoadOptions, LoadResult } from '../core/load-options';
import type { Toolkit } from '../core/toolkit';
import { escapeControls } from '../messages/lines';
import { messageOf } from '../messages/values';
import { abortable } from '../waits/promises';
import { DEFAULT_TIMEOUT } from '../waits/timers';
import { changedPaths } from './changed-paths';
import { Listeners } from './listeners';
import { Loader, type WatchedLoad } from './loader';
import { Retry } from './retry';
import { Runs } from './runs';
import { Subscriptions, type SourceFailure } from './subscriptions';
import { isRereadable, WatchedFiles } from './watched-files';
import type { ConfigChange } from './watcher';

/**
 * Why a load runs. A `recheck` reads only the files. It follows the first load and each `reload()`, because a file
 * may have changed after that load read it, and before we noted its size and time.
 */
type Cause = 'call' | 'change' | 'retry' | 'recheck';

/** Decides when to load, and which loads count. Loads may overlap, so that one that hangs blocks nothing. */
export class Reloader<T extends object> {
  readonly listeners = {
    change: new Listeners<ConfigChange<T>>((thrown) => this.#warnOf("A 'change' listener", thrown)),
    error: new Listeners<ConfigError>((thrown) => this.#warnOf("An 'error' listener", thrown)),
  };
  readonly #core: Toolkit;
  readonly #name: string;
  readonly #options: AsyncLoadOptions;
  readonly #interval: number;
  readonly #timeout: number;
  readonly #loader: Loader<T>;
  readonly #files: WatchedFiles;
  readonly #subscriptions = new Subscriptions();
  readonly #runs = new Runs<T>();
  readonly #retry = new Retry(() => this.#request('retry'));
  /** What sources reported before anyone could listen. */
  #early: SourceFailure[] | undefined = [];
  #good!: WatchedLoad<T>;
  #latest!: WatchedLoad<T>;
  #due: Cause | undefined;
  #timer: NodeJS.Timeout | undefined;
  #closing: Promise<void> | undefined;

  constructor(type: ConfigClass<T>, options: AsyncLoadOptions, interval: number, core: Toolkit) {
    this.#core = core;
    this.#loader = new Loader(type, options, core);
    this.#files = new WatchedFiles(interval);
    this.#name = type.name;
    this.#options = options;
    this.#interval = interval;
    this.#timeout = options.timeout ?? DEFAULT_TIMEOUT;
  }

  get current(): T {
    return this.#good.value;
  }

  async start(signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    try {
      // Sources watch before they are read, so that no change falls between the two.
      const starting = this.#subscriptions.start(
        this.#loader.sources,
        () => this.#request('change'),
        (failure) => (this.#early ? this.#early.push(failure) : this.#onSourceFailure(failure)),
        this.#options.timeout ?? Infinity,
      );
      const failures = await abortable(starting, signal);
      // To read a source that is late already would only double the wait.
      const late = failures.filter((failure) => failure.late);
      if (late.length > 0) throw this.#errorOf(late.map(watchFinding));
      const first = (this.#latest = await this.#loader.read(signal, this.#options.timeout));
      this.#use(first);
      const error = first.error ?? (failures.length > 0 ? this.#errorOf(failures.map(watchFinding)) : undefined);
      this.#loader.applySideEffects({ ...first, error });
      if (error) throw error;
    } catch (thrown) {
      await this.#subscriptions.stop(this.#timeout);
      throw thrown;
    }
    this.#follow(this.#good, 'call');
    this.#schedule(0);
  }

  reload(): Promise<LoadResult<T>> {
    if (this.#closing) return Promise.resolve(this.#closedResult());
    const { awaited, full } = this.#runs;
    const result = this.#runs.next();
    if (!full) void this.#run('call');
    else if (!awaited) this.#schedule(this.#interval);
    return result;
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#stop());
  }

  async #stop(): Promise<void> {
    clearTimeout(this.#timer);
    this.listeners.change.clear();
    this.listeners.error.clear();
    this.#retry.reset();
    const endRuns = this.#runs.abandon();
    // Sources run their own code from here on, and must find the watcher closed.
    await Promise.resolve();
    endRuns(this.#closedResult());
    for (const { name, cause } of await this.#subscriptions.stop(this.#timeout))
      this.#warnOf(`Closing the source ${name}`, cause);
  }

  #request(cause: 'change' | 'retry'): void {
    if (this.#due === 'change') return;
    this.#due = cause;
    // While a load runs, a stream of changes starts at most one more in each interval.
    if (!this.#early) this.#schedule(this.#runs.size > 0 ? this.#interval : 0);
  }

  #onSourceFailure(failure: SourceFailure): void {
    if (!this.#closing) this.#fail(this.#errorOf([watchFinding(failure)]));
  }

  #schedule(delay: number): void {
    clearTimeout(this.#timer);
    const needed = this.#early ?? this.#due ?? (this.#files.size > 0 || this.#runs.awaited);
    if (needed && !this.#closing) this.#timer = setTimeout(() => this.#tick(), delay);
  }

  #tick(): void {
    const early = this.#early ?? [];
    this.#early = undefined;
    for (const failure of early) this.#onSourceFailure(failure);
    if (this.#closing) return;

    const files = this.#files.poll();
    const cause = files === 'changed' ? 'change' : this.#due;
    if (this.#runs.awaited) void this.#run('call');
    // A recheck reuses what the other sources last gave, so it must not overtake a load that is reading them.
    else if (cause && files !== 'changing' && (cause !== 'recheck' || this.#runs.size === 0)) {
      this.#due = undefined;
      void this.#run(cause);
    }
    this.#schedule(this.#interval);
  }

  async #run(given: Cause): Promise<void> {
    const run = this.#runs.begin();
    const cause = run.answers.length > 0 ? 'call' : given;
    const stamps = this.#files.markRead();
    let result: LoadResult<T>;
    try {
      const reuse = cause === 'recheck' ? this.#latest.withoutFiles : undefined;
      const load = await this.#loader.read(run.abort.signal, this.#timeout, reuse);
      if (!this.#runs.has(run)) return;
      // A load counts only if its files did not change meanwhile. An outage is reported all the same, since
      // the files may never stay the same for as long as a source takes to time out.
      if (cause !== 'call' && !this.#files.unchangedSince(stamps, load.files) && !(load.hasOutage && load.error)) {
        this.#runs.drop(run);
        this.#due = 'change';
        return this.#schedule(this.#interval);
      }
      result = this.#publish(load, cause);
    } catch (thrown) {
      if (!this.#runs.has(run)) return;
      const say: Finding['say'] = (show) => `The reload threw: ${show.text(messageOf(thrown))}`;
      this.#retry.schedule();
      result = this.#fail(
        thrown instanceof this.#core.RulesTimeoutError
          ? thrown
          : this.#errorOf([{ kind: 'source', cause: thrown, say }]),
      );
    }
    this.#runs.finish(run, result);
    this.#schedule(this.#due === 'change' ? 0 : this.#interval);
  }

  #publish(load: WatchedLoad<T>, cause: Cause): LoadResult<T> {
    const { error, hasOutage } = load;
    // An outage is reported at every retry. Any other error that stays the same, such as an unreadable file, is
    // reported once.
    const known =
      (cause === 'recheck' || (cause === 'retry' && !hasOutage)) && error?.message === this.#latest.error?.message;
    this.#latest = load;
    this.#follow(load, cause);
    if (hasOutage || error?.cause !== undefined) this.#retry.schedule();
    else if (cause !== 'recheck') this.#retry.reset();
    this.#loader.applySideEffects(load);
    if (error) return known ? { ok: false, error } : this.#fail(error);

    const paths = Object.freeze(changedPaths(this.#good.results(), load.results()));
    if (paths.length > 0) {
      const previous = this.current;
      this.#use(load);
      this.listeners.change.emit(Object.freeze({ current: load.value, previous, paths }));
    }
    return { ok: true, value: this.current };
  }

  #use(load: WatchedLoad<T>): void {
    this.#good = load;
    this.#loader.session.useSecrets(load.secrets);
  }

  #follow({ error, files, hasOutage }: WatchedLoad<T>, cause: Cause): void {
    // A failed load may have stopped short of a file that the mended config needs.
    const paths = error ? [...files, ...this.#good.files] : files;
    this.#files.follow(paths);
    if (cause === 'call' && !hasOutage && paths.some(isRereadable)) this.#due ??= 'recheck';
  }

  #fail(error: ConfigError): LoadResult<T> {
    const { onWarning } = this.#options;
    if (this.listeners.error.size > 0) this.listeners.error.emit(error);
    else if (!onWarning) this.#core.warn(`The last valid config stays in use. ${error.message}`);
    else {
      try {
        for (const issue of error.issues) onWarning(issue);
      } catch (thrown) {
        this.#warnOf('onWarning', thrown);
      }
    }
    return { ok: false, error };
  }

  #warnOf(culprit: string, thrown: unknown): void {
    const reason = this.#latest.secrets.scrub(this.#good.secrets.scrub(messageOf(thrown)));
    this.#core.warn(`${culprit} threw while ${this.#name} was watched: ${escapeControls(reason)}`);
  }

  #errorOf(findings: readonly Finding[]): ConfigError {
    return this.#loader.session.errorOf(findings, this.#name);
  }

  #closedResult(): LoadResult<T> {
    return { ok: false, error: this.#errorOf([{ kind: 'source', say: () => 'The watcher is closed' }]) };
  }
}

function watchFinding({ name, cause }: SourceFailure): Finding {
  const say: Finding['say'] = (show) => `Watching the source ${name} failed: ${show.text(messageOf(cause))}`;
  return { kind: 'source', origin: name, cause, say };
}
