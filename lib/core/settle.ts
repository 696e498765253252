import type { Issue } from './issues/issue';
import type { LoadOptions } from './load-options';
import type { Outcome } from './report/outcome';
import { warn } from './report/warn';
import { exportValues } from './sources/exported';
import { ifPermitted } from './sources/process-env';

/** A load's side effects: its warnings, and on success its changes to the environment. */
export function settle(outcome: Outcome<unknown>, options: LoadOptions): void {
  const { onWarning = emitWarning } = options;
  for (const warning of outcome.warnings) onWarning(warning);
  if (outcome.error || options.env) return;
  if (outcome.exported) exportValues(outcome.exported);
  if (!options.keep) for (const name of outcome.unset) ifPermitted(() => Reflect.deleteProperty(process.env, name));
}

function emitWarning({ message }: Issue): void {
  warn(message);
}
