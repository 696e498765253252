import type { Level, Logger } from 'pino';
import { isConfig, isError, isObject, mask, maskFields } from '../masking/logged-values';

/**
 * Logs arguments that were meant for `console`, of which pino would drop all but the first. The
 * first error becomes `err`, objects give fields, and the rest is the message.
 */
export function logConsoleCall(logger: Logger, level: Level, args: readonly unknown[]): void {
  const { format } = process.getBuiltinModule('node:util');
  if (!logger.isLevelEnabled(level)) return;
  const [first] = args;
  const placeholders = typeof first === 'string' ? (first.replaceAll('%%', '').match(/%[sdifjoOc]/g)?.length ?? 0) : -1;
  let fields: Record<string, unknown> = {};
  const words: unknown[] = [];
  for (const [index, arg] of args.entries()) {
    if (index <= placeholders) words.push(mask(arg));
    else if (isError(arg) && !('err' in fields)) fields['err'] = arg;
    else if (isRecord(arg) && fits(arg, fields)) fields = { ...fields, ...maskFields(arg) };
    else if (arg !== undefined) words.push(mask(arg));
  }
  logger[level](fields, words.length > 0 ? format(...words) : undefined);
}

/** An object that would replace an earlier field goes into the message whole. */
function fits(record: object, fields: object): boolean {
  return Object.keys(record).every((key) => !Object.hasOwn(fields, key));
}

function isRecord(value: unknown): value is object {
  if (!isObject(value)) return false;
  const prototype = Object.getPrototypeOf(value) as object | null;
  return prototype === null || Object.getPrototypeOf(prototype) === null || isConfig(value);
}
