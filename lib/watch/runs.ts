import type { LoadResult } from '../core/load-options';

/** Enough that a few loads which hang block nothing, and few enough that a source which always hangs costs little. */
const MOST = 4;

type Answer<T> = (result: LoadResult<T>) => void;

export interface Run<T> {
  readonly abort: AbortController;
  /** Those who called `reload()`. */
  readonly answers: readonly Answer<T>[];
}

/** The loads that are under way, and the callers who wait for them. */
export class Runs<T> {
  /** Oldest first. */
  readonly #runs: Run<T>[] = [];
  #answers: Answer<T>[] = [];
  #next: Promise<LoadResult<T>> | undefined;

  get size(): number {
    return this.#runs.length;
  }

  get full(): boolean {
    return this.#runs.length >= MOST;
  }

  /** Whether somebody waits for a load that has not begun. */
  get awaited(): boolean {
    return this.#next !== undefined;
  }

  /** The result of the next load to begin. All who ask until then share it. */
  next(): Promise<LoadResult<T>> {
    return (this.#next ??= new Promise((answer) => this.#answers.push(answer)));
  }

  /** When full, it replaces the newest load. The oldest are left to run out of time, and to say so. */
  begin(): Run<T> {
    const replaced = this.full ? this.#runs.pop() : undefined;
    const run = { abort: new AbortController(), answers: [...(replaced?.answers ?? []), ...this.#answers] };
    this.#answers = [];
    this.#next = undefined;
    this.#runs.push(run);
    replaced?.abort.abort();
    return run;
  }

  has(run: Run<T>): boolean {
    return this.#runs.includes(run);
  }

  /** For a load that does not count, and that nobody waits for. */
  drop(run: Run<T>): void {
    this.#runs.splice(this.#runs.indexOf(run), 1);
  }

  /** Every load that began earlier is out of date now, and its callers get this result. */
  finish(run: Run<T>, result: LoadResult<T>): void {
    for (const ended of this.#runs.splice(0, this.#runs.indexOf(run) + 1)) {
      if (ended !== run) ended.abort.abort();
      for (const answer of ended.answers) answer(result);
    }
  }

  /** No load counts from now on. The function that it gives aborts them, and answers every caller. */
  abandon(): (result: LoadResult<T>) => void {
    const runs = this.#runs.splice(0);
    const answers = [...runs.flatMap((run) => run.answers), ...this.#answers];
    return (result) => {
      for (const { abort } of runs) abort.abort();
      for (const answer of answers) answer(result);
    };
  }
}
