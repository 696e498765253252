import type { Plan } from '../declare/plan';
import type { Secrets } from '../issues/secrets';
import type { Layer } from '../sources/layer';
import type { Expander } from './expander';

/** What the fields of one load share. */
export interface Context {
  readonly plan: Plan;
  /** Lowest first. */
  readonly layers: readonly Layer[];
  readonly expander: Expander;
  readonly secrets: Secrets;
  /** The files that `NAME_FILE` variables named. */
  readonly files: string[];
  /** Defaults as an earlier load computed them, so that a random one stays the same across reloads. */
  readonly defaults: Map<string, unknown> | undefined;
  /** `NODE_ENV` in the merged sources. */
  stage(): string | undefined;
}
