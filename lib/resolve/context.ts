import type { Plan } from '../declare/plan';
import type { Secrets } from '../issues/secrets';
import type { Layer } from '../sources/layer';
import type { Expansion } from './expander';
import type { Found } from './lookup';

/** What the fields of one load share. */
export interface Context {
  readonly plan: Plan;
  /** Other classes that read the same sources. Their names count as declared, and their secrets as secret. */
  readonly siblings: readonly Plan[];
  /** Lowest first. */
  readonly layers: readonly Layer[];
  readonly secrets: Secrets;
  /** The files that `NAME_FILE` variables named. */
  readonly files: string[];
  /** The items of all collections so far. */
  itemCount: number;
  /** Defaults as an earlier load computed them, so that a random one stays the same across reloads. */
  readonly defaults: Map<string, unknown> | undefined;
  /** An entry's text with its `${}` references expanded. */
  expand(found: Found): Expansion;
  /** `NODE_ENV`, or the empty text. */
  stage(): string;
}
