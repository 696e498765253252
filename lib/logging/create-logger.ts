import type { DestinationStream, LogFn, Logger, LoggerOptions } from 'pino';
import { secretsOf } from '../core/index';
import { lineMasker, type MaskLine } from '../masking/logged-line';
import { isObject, mask, maskFields } from '../masking/logged-values';
import { superviseChildren } from './children';
import { openDestination, type Destination } from './destination';
import { parseLevels } from './levels';
import { loadPino } from './load-pino';
import { currentContext } from './log-context';
import type { LogSettings } from './log-settings';
import { ttyStream } from './tty-stream';

/**
 * A pino logger that follows the settings, adds the fields of `withLogContext`, and masks credentials in URLs,
 * any config that it is given, and the secrets of the config that `settings` is part of.
 * `logger.child({ source })` takes that source's level.
 *
 * @throws ConfigError when the destination is a file that cannot be opened.
 * @example const logger = createLogger(config.log);
 */
export function createLogger(settings: LogSettings): Logger {
  const pino = loadPino();
  // Lines that go nowhere are not worth making, and `runApp` can then tell that no one would read its report.
  const levels = parseLevels(settings.destination === 'null' ? 'silent' : settings.level);
  const destination = openDestination(settings);
  const maskLine = lineMasker(secretsOf(settings));
  const options: LoggerOptions = {
    level: levels.main,
    serializers: { error: pino.stdSerializers.err },
    hooks: { logMethod },
    mixin: currentContext as () => object,
    mixinMergeStrategy: merge,
  };
  const logger =
    settings.format === 'json'
      ? pino(options, jsonStream(destination, maskLine))
      : pino({ ...options, base: null }, ttyStream(destination, settings, maskLine));
  superviseChildren(pino, logger, levels);
  return logger;
}

function jsonStream({ stream }: Destination, maskLine: MaskLine): DestinationStream {
  const json = {
    write: (line: string): void => stream.write(maskLine(line)),
    flush: stream.flush.bind(stream),
    flushSync: stream.flushSync.bind(stream),
  };
  return json;
}

function logMethod(this: Logger, args: unknown[], method: LogFn): void {
  for (let index = 0; index < args.length; index++) {
    const arg = args[index];
    if (isObject(arg)) args[index] = index === 0 ? maskFields(arg) : mask(arg);
  }
  Reflect.apply(method, this, args);
}

/** pino's own strategy would write the call's fields into the context, which other lines share. */
function merge(fields: object, context: object | undefined): object {
  return context ? Object.assign({}, context, fields) : fields;
}
