import type { Issue } from './issues/issue';
import type { LoadOptions } from './load-options';
import type { Outcome } from './report/outcome';

/** A load's side effects: its warnings, and on success the removal of secrets from the environment. */
export function settle(outcome: Outcome<unknown>, options: LoadOptions): void {
  const { onWarning = emitWarning } = options;
  for (const warning of outcome.warnings) onWarning(warning);
  if (outcome.error || options.keep || options.env) return;
  for (const name of outcome.unset) Reflect.deleteProperty(process.env, name);
}

function emitWarning({ message }: Issue): void {
  process.emitWarning(message, 'ConfigWarning');
}
