import type { DestinationStream, Logger } from 'pino';
import { JSON_STRING, type MaskLine } from '../masking/logged-line';
import type { Destination } from './destination';
import type { LogSettings } from './log-settings';
import { ttyLine } from './tty-line';

const TIME = /,"time":(\d+),?/;
const STRING_OR_NUMBER = new RegExp(`${JSON_STRING.source}|[-\\d][-+.\\de]*`, 'g');

/** Rewrites pino's JSON lines for people, so both formats show the same fields, masked in the same way. */
export function ttyStream(
  { stream, isTerminal }: Destination,
  settings: LogSettings,
  maskLine: MaskLine,
): DestinationStream {
  const { NO_COLOR, TERM } = process.env;
  const color = settings.color === 'auto' ? isTerminal && !NO_COLOR && TERM !== 'dumb' : settings.color === 'always';
  const style = { color, breakpoint: settings.breakpoint };
  const tty = {
    // Asks pino to set `lastLevel` and `lastLogger` before each write.
    [Symbol.for('pino.metadata')]: true,
    write(this: { lastLevel: number; lastLogger: Logger }, json: string): void {
      // pino's level and time come first. They are cut off, so that a field of the same name cannot replace them.
      const head = TIME.exec(json) as RegExpExecArray;
      const fields = parseFields(maskLine(`{${json.slice(head.index + head[0].length)}`));
      const level = String(this.lastLogger.levels.labels[this.lastLevel]);
      stream.write(ttyLine({ time: Number(head[1]), level, fields }, style));
    },
    flush: stream.flush.bind(stream),
    flushSync: stream.flushSync.bind(stream),
  };
  return tty;
}

/** pino writes a bigint as a bare number, which `JSON.parse` would round. */
function parseFields(json: string): Record<string, unknown> {
  const quoteBig = (token: string): string =>
    /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${token}"` : token;
  try {
    return JSON.parse(/\d{16}/.test(json) ? json.replace(STRING_OR_NUMBER, quoteBig) : json) as Record<string, unknown>;
  } catch {
    // pino writes `"msg":undefined` for a symbol, and a log call must not throw for that.
    return { msg: json.trimEnd() };
  }
}
