import type { Level, Logger } from 'pino';
import { logConsoleCall } from './console-call';

export type ConsoleLogger = Record<'trace' | 'debug' | 'info' | 'warn' | 'error', (...args: unknown[]) => void>;

/**
 * For a library that takes a `{ debug, info, warn, error }` logger and calls it like `console`.
 * pino itself would drop the error in `error('failed', error)`.
 *
 * @example new S3Client({ logger: consoleLogger(logger.child({ source: 'aws' })) });
 */
export function consoleLogger(logger: Logger): ConsoleLogger {
  const method =
    (level: Level) =>
    (...args: unknown[]): void =>
      logConsoleCall(logger, level, args);
  return {
    trace: method('trace'),
    debug: method('debug'),
    info: method('info'),
    warn: method('warn'),
    error: method('error'),
  };
}
