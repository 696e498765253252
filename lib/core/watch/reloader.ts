import { escapeControls } from '../../text/escape-controls';
import { messageOf } from '../../text/message-of';
import type { ConfigClass } from '../declare/options';
import type { ConfigError } from '../issues/config-error';
import type { Finding } from '../issues/finding';
import type { LoadResult } from '../load';
import type { LoadOptions } from '../load-options';
import { report } from '../report/report';
import { changedPaths } from './changed-paths';
import { Listeners } from './listeners';
import { Loader, type Reading } from './loader';
import { Subscriptions, type SourceFailure } from './subscriptions';
import { isRereadable, WatchedFiles } from './watched-files';
import type { ConfigChange } from './watcher';

/**
 * Why a load runs. A `check` reads only the files. It follows each load that did not wait for them
 * to rest, because they may have changed between its reading them and our first look at them.
 */
type Cause = 'call' | 'change' | 'check';

interface Run<T> {
  readonly abort: AbortController;
  readonly answer: ((result: LoadResult<T>) => void) | undefined;
}

/** Decides when to load, and which loads count. Loads may overlap, so that one that hangs blocks nothing. */
export class Reloader<T extends object> {
  readonly listeners = {
    change: new Listeners<ConfigChange<T>>((thrown) => this.#warnOf("A 'change' listener", thrown)),
    error: new Listeners<ConfigError>((thrown) => this.#warnOf("An 'error' listener", thrown)),
  };
  readonly #name: string;
  readonly #options: LoadOptions;
  readonly #interval: number;
  readonly #loader: Loader<T>;
  readonly #files: WatchedFiles;
  readonly #subscriptions = new Subscriptions();
  /** Oldest first. */
  readonly #runs: Run<T>[] = [];
  /** What sources reported before anyone could listen. */
  #early: SourceFailure[] | undefined = [];
  #good!: Reading<T>;
  #latest!: Reading<T>;
  #due: Cause | undefined;
  #timer: NodeJS.Timeout | undefined;
  #closing: Promise<void> | undefined;

  constructor(type: ConfigClass<T>, options: LoadOptions, interval: number) {
    this.#loader = new Loader(type, options);
    this.#files = new WatchedFiles(interval);
    this.#name = type.name;
    this.#options = options;
    this.#interval = interval;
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
        () => this.#onSourceChange(),
        (failure) => (this.#early ? this.#early.push(failure) : this.#onSourceFailure(failure)),
      );
      const first = (this.#good = this.#latest = await this.#loader.read(signal, { after: starting }));
      const failures = await starting;
      const error = first.error ?? (failures.length > 0 ? this.#errorOf(failures.map(watchFinding)) : undefined);
      this.#loader.settle({ ...first, error });
      if (error) throw error;
    } catch (thrown) {
      await this.#subscriptions.stop();
      throw thrown;
    }
    this.#follow(this.#good, 'call');
    this.#schedule(0);
  }

  reload(): Promise<LoadResult<T>> {
    if (this.#closing) return Promise.resolve(this.#closedResult());
    return new Promise((answer) => void this.#run('call', answer));
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#stop());
  }

  async #stop(): Promise<void> {
    clearTimeout(this.#timer);
    this.listeners.change.clear();
    this.listeners.error.clear();
    const runs = this.#runs.splice(0);
    // Sources run their own code from here on, and must find the watcher closed.
    await Promise.resolve();
    for (const run of runs) end(run, this.#closedResult());
    for (const { name, cause } of await this.#subscriptions.stop()) this.#warnOf(`Closing the source ${name}`, cause);
  }

  #onSourceChange(): void {
    if (this.#due === 'change') return;
    this.#due = 'change';
    // While a load runs, a stream of changes starts at most one more in each interval.
    if (!this.#early) this.#schedule(this.#runs.length > 0 ? this.#interval : 0);
  }

  #onSourceFailure(failure: SourceFailure): void {
    if (!this.#closing) this.#fail(this.#errorOf([watchFinding(failure)]));
  }

  #schedule(delay: number): void {
    clearTimeout(this.#timer);
    const needed = this.#early ?? this.#due ?? this.#files.size > 0;
    if (needed && !this.#closing) this.#timer = setTimeout(() => this.#tick(), delay);
  }

  #tick(): void {
    const early = this.#early ?? [];
    this.#early = undefined;
    for (const failure of early) this.#onSourceFailure(failure);
    if (this.#closing) return;

    const files = this.#files.poll();
    const cause = files === 'changed' ? 'change' : this.#due;
    // A check reuses what the other sources last gave, so it must not overtake a load that is reading them.
    if (cause && files !== 'moving' && (cause !== 'check' || this.#runs.length === 0)) {
      this.#due = undefined;
      void this.#run(cause);
    }
    this.#schedule(this.#interval);
  }

  async #run(cause: Cause, answer?: Run<T>['answer']): Promise<void> {
    const run = { abort: new AbortController(), answer };
    this.#runs.push(run);
    const stamps = this.#files.markRead();
    let result: LoadResult<T>;
    try {
      const reading = await this.#loader.read(run.abort.signal, cause === 'check' ? { reuse: this.#latest } : {});
      if (!this.#runs.includes(run)) return;
      if (cause !== 'call' && !this.#files.heldStill(stamps, reading.files)) {
        this.#runs.splice(this.#runs.indexOf(run), 1);
        this.#due = 'change';
        return this.#schedule(this.#interval);
      }
      result = this.#land(reading, cause);
    } catch (thrown) {
      if (!this.#runs.includes(run)) return;
      const say: Finding['say'] = (show) => `The reload threw: ${show.text(messageOf(thrown))}`;
      result = this.#fail(this.#errorOf([{ kind: 'source', cause: thrown, say }]));
    }
    // Every load that began earlier is out of date now, and its caller gets this result.
    for (const ended of this.#runs.splice(0, this.#runs.indexOf(run) + 1)) {
      if (ended === run) answer?.(result);
      else end(ended, result);
    }
    this.#schedule(this.#due === 'change' ? 0 : this.#interval);
  }

  #land(reading: Reading<T>, cause: Cause): LoadResult<T> {
    const { error } = reading;
    const known = cause === 'check' && error?.message === this.#latest.error?.message;
    this.#latest = reading;
    this.#follow(reading, cause);
    this.#loader.settle(reading);
    if (error) return known ? { ok: false, error } : this.#fail(error);

    const paths = Object.freeze(changedPaths(this.#good.state, reading.state));
    if (paths.length > 0) {
      const previous = this.current;
      this.#good = reading;
      this.listeners.change.emit(Object.freeze({ current: reading.value, previous, paths }));
    }
    return { ok: true, value: this.current };
  }

  #follow({ error, files }: Reading<T>, cause: Cause): void {
    // A failed load may have stopped short of a file that the mended config needs.
    const paths = error ? [...files, ...this.#good.files] : files;
    this.#files.follow(paths);
    if (cause === 'call' && paths.some(isRereadable)) this.#due ??= 'check';
  }

  #fail(error: ConfigError): LoadResult<T> {
    const { onWarning } = this.#options;
    if (this.listeners.error.size > 0) this.listeners.error.emit(error);
    else if (!onWarning) process.emitWarning(`The last valid config stays in use. ${error.message}`, 'ConfigWarning');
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
    process.emitWarning(`${culprit} threw while ${this.#name} was watched: ${escapeControls(reason)}`, 'ConfigWarning');
  }

  #errorOf(findings: readonly Finding[]): ConfigError {
    return report(findings, this.#name, this.#good.secrets).error as ConfigError;
  }

  #closedResult(): LoadResult<T> {
    return { ok: false, error: this.#errorOf([{ kind: 'source', say: () => 'The watcher is closed' }]) };
  }
}

function end<T>({ abort, answer }: Run<T>, result: LoadResult<T>): void {
  abort.abort();
  answer?.(result);
}

function watchFinding({ name, cause }: SourceFailure): Finding {
  const say: Finding['say'] = (show) => `Watching the source ${name} failed: ${show.text(messageOf(cause))}`;
  return { kind: 'source', origin: name, cause, say };
}
