// All that a load does to the world outside it. The steps only say what these are to be.

import type { ConfigError, Issue } from '../issues/errors';
import type { LoadOptions } from '../load-options';
import { ifPermitted, warn } from '../runtime';
import { exportValues, type FileValues } from '../sources/exported';

export interface SideEffects {
  /** With an error, the environment is left as it is. */
  readonly error: ConfigError | undefined;
  readonly warnings: readonly Issue[];
  /** The variables that `@Secret({ unset: true })` asks to remove. */
  readonly unset: readonly string[];
  /** What `exportEnv` asks to put into `process.env`. */
  readonly exported: FileValues | undefined;
}

export function emitWarnings(warnings: readonly Issue[], { onWarning }: LoadOptions): void {
  for (const warning of warnings) {
    if (onWarning) onWarning(warning);
    else warn(warning.message);
  }
}

export function applyEnvChanges({ error, exported, unset }: SideEffects, { env, keep }: LoadOptions): void {
  if (error || env) return;
  if (exported) exportValues(exported);
  if (!keep) for (const name of unset) ifPermitted(() => Reflect.deleteProperty(process.env, name));
}
