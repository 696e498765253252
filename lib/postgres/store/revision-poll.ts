import { retryDelay } from '../../waits/timers';
import { readCurrentId } from './revisions';
import type { TimedDatabase } from './timed-database';

const POLL_MS = 5000;
const LONGEST_RETRY_MS = 30_000;

interface Observer {
  /** The current revision is another one than at the last look, or that look failed. */
  moved(id: number): void;
  /** Called once for each outage. */
  failed(error: unknown): void;
}

/** Finds the changes that no notification tells of, as behind a pooler in transaction mode. */
export class RevisionPoll {
  readonly #abort = new AbortController();
  readonly #look: () => Promise<number>;
  readonly #ended: () => boolean;
  readonly #observer: Observer;
  #timer: NodeJS.Timeout | undefined;
  /** In a row. After each, the next look needs a new login. */
  #failures = 0;

  constructor(timed: TimedDatabase, scope: string, observer: Observer) {
    this.#look = () => timed.run((session) => readCurrentId(session, scope), { signal: this.#abort.signal });
    this.#ended = () => this.#abort.signal.aborted || (timed.db as { ending?: boolean }).ending === true;
    this.#observer = observer;
  }

  /** Call it before the first read, so that no change falls between the two. */
  async start(): Promise<void> {
    this.#schedule(await this.#look());
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#abort.abort();
  }

  #schedule(known: number | undefined): void {
    const delay = this.#failures === 0 ? POLL_MS : retryDelay(this.#failures, POLL_MS, LONGEST_RETRY_MS);
    if (!this.#ended()) this.#timer = setTimeout(() => void this.#poll(known), delay).unref();
  }

  async #poll(known: number | undefined): Promise<void> {
    let id: number | undefined;
    try {
      id = await this.#look();
      this.#failures = 0;
      if (id !== known) this.#observer.moved(id);
    } catch (error) {
      this.#failures++;
      if (known !== undefined && !this.#ended()) this.#observer.failed(error);
    }
    this.#schedule(id);
  }
}
