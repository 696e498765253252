import { ConfigError } from '../core/index';
import type { AppLogger } from './lifetime';
import { Overdue } from './time-limit';

/** Tells the operator, through the logger if there is one that will write it, or else on stderr. */
export function reportFailure(error: unknown, message: string, logger: AppLogger | undefined): void {
  const { inspect } = process.getBuiltinModule('node:util');
  if (logger && !(error instanceof ConfigError) && isReported(logger)) {
    try {
      return error instanceof Overdue ? logger.error({}, error.message) : logger.error({ err: error }, message);
    } catch {
      // The logger may be the very thing that failed.
    }
  }
  const hasOwnWords = error instanceof ConfigError || error instanceof Overdue;
  // Unlike a write to the stream, the console ignores a closed pipe, which would be one more failure to report.
  console.error(hasOwnWords ? error.message : `${message}: ${inspect(error)}`);
}

function isReported(logger: AppLogger & { isLevelEnabled?(level: string): boolean }): boolean {
  return logger.isLevelEnabled?.('error') ?? true;
}
