import type { Level, Logger } from 'pino';
import { logConsoleCall } from './console-call';

/** Nest's `LoggerService`, spelled out so that these types need no Nest. */
export type NestLogger = Record<
  'verbose' | 'debug' | 'log' | 'warn' | 'error' | 'fatal',
  (message: unknown, ...rest: unknown[]) => void
>;

const STACK = /\n\s+at /;
/** Any last string counts as a context, so a caller can make up a new one for each line. */
const MAX_CONTEXTS = 1000;

/**
 * A Nest `LoggerService`. Nest's context becomes the `source`, so `LOG_LEVEL=info,RouterExplorer:warn`
 * works. `log` is `info`, and `verbose` is `trace`.
 *
 * @example const app = await NestFactory.create(AppModule, { logger: nestLogger(logger) });
 */
export function nestLogger(logger: Logger): NestLogger {
  const children = new Map<string, Logger>();

  function childFor(source: string): Logger {
    let child = children.get(source);
    if (!child) {
      if (children.size >= MAX_CONTEXTS) children.clear();
      children.set(source, (child = logger.child({ source })));
    }
    return child;
  }

  // Nest calls `(message, ...more, stack?, context?)`.
  const method =
    (level: Level) =>
    (message: unknown, ...rest: unknown[]): void => {
      const last = rest.at(-1);
      const hasContext = typeof last === 'string' && !isStack(last);
      const more = hasContext ? rest.slice(0, -1) : rest;
      const target = hasContext ? childFor(last) : logger;
      if (!target.isLevelEnabled(level)) return;
      const args = more.map((arg) => (isStack(arg) ? errorWith(arg as string) : resolved(arg)));
      const first = resolved(message);
      // Nest's messages have no placeholders, and a % in a URL must not swallow the stack.
      const head = typeof first === 'string' ? ['%s', first] : [first];
      logConsoleCall(target, level, [...head, ...args]);
    };

  return {
    verbose: method('trace'),
    debug: method('debug'),
    log: method('info'),
    warn: method('warn'),
    error: method('error'),
    fatal: method('fatal'),
  };
}

/**
 * As in Nest's own logger, a function stands for what it returns, and a class for its name. One that takes arguments
 * or throws is no lazy message, and is logged as it is.
 */
function resolved(message: unknown): unknown {
  if (typeof message !== 'function') return message;
  if (/^class\b/.test(Function.prototype.toString.call(message))) return message.name;
  try {
    return message.length > 0 ? message : resolved((message as () => unknown)());
  } catch {
    return message;
  }
}

function isStack(value: unknown): boolean {
  return typeof value === 'string' && STACK.test(value);
}

function errorWith(stack: string): Error {
  return Object.assign(new Error(stack.slice(0, stack.search(STACK)).replace(/^\w+: /, '')), { stack });
}
