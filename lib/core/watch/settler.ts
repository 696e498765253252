import type { Issue } from '../issues/issue';
import type { LoadOptions, RunOptions } from '../load-options';
import type { Outcome } from '../report/outcome';
import { settle } from '../settle';

/** The side effects of loads that repeat. It remembers the secrets that it unset and the warnings that it gave. */
export class Settler {
  readonly #removed = new Map<string, string>();
  readonly #warned = new Set<string>();

  /** The options for the next load: its environment still has what earlier ones unset. */
  restore<Options extends LoadOptions>(options: Options): Options & Pick<RunOptions, 'removed'> {
    return { ...options, removed: this.#removed };
  }

  /** Unsets secrets, and passes on the warnings that are new. */
  settle(outcome: Outcome<unknown>, options: LoadOptions): void {
    const held = outcome.unset.map((name) => [name, process.env[name]] as const);
    settle({ ...outcome, warnings: outcome.warnings.filter((warning) => this.#isNew(warning)) }, options);
    for (const [name, text] of held) if (text !== undefined && !(name in process.env)) this.#removed.set(name, text);
  }

  #isNew({ message }: Issue): boolean {
    // An edit higher up in a file moves a warning to another line.
    const key = message.replace(/(?<=:|line )\d+/g, '');
    return !this.#warned.has(key) && Boolean(this.#warned.add(key));
  }
}
