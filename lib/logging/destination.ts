import { ConfigError, explainConfig } from '../core/index';
import { isConfig } from '../masking/logged-values';
import { DescriptorWriter, PATIENCE_MS, pause } from './descriptor-writer';
import { LineBuffer } from './line-buffer';
import type { LogSettings } from './log-settings';

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'its directory does not exist',
  EISDIR: 'it is a directory',
  EACCES: 'this user may not write to it',
  ENXIO: 'nothing reads from it',
  EROFS: 'its file system is read-only',
};

/** A pino logger has no `close`, so its file is closed once nothing can write to it. */
const openFiles = new FinalizationRegistry((fd: number) => process.getBuiltinModule('node:fs').closeSync(fd));

export interface Destination {
  readonly stream: LineBuffer;
  readonly isTerminal: boolean;
}

export function openDestination(settings: LogSettings): Destination {
  const { isatty } = process.getBuiltinModule('node:tty');
  const { destination, concurrency } = settings;
  if (destination === 'null') return { stream: new LineBuffer({ write() {} }, 1), isTerminal: false };
  const fd = destination === 'stdout' ? 1 : destination === 'stderr' ? 2 : openFile(settings);
  // Once Node has opened its own stream, a full pipe refuses a write, where it would block for ever.
  if (fd <= 2) void (fd === 1 ? process.stdout : process.stderr);
  const target = new DescriptorWriter(fd);
  if (fd > 2) openFiles.register(target, fd);
  return { stream: new LineBuffer(target, concurrency), isTerminal: isatty(fd) };
}

/** A named pipe is given some time to gain a reader. Without `O_NONBLOCK`, opening and writing would wait for ever. */
function openToAppend(path: string): number {
  const { constants, openSync } = process.getBuiltinModule('node:fs');
  const { O_WRONLY, O_APPEND, O_CREAT, O_NONBLOCK } = constants;
  for (const since = performance.now(); ; pause()) {
    try {
      return openSync(path, O_WRONLY | O_APPEND | O_CREAT | O_NONBLOCK);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENXIO' || performance.now() - since >= PATIENCE_MS) throw error;
    }
  }
}

function openFile(settings: LogSettings): number {
  const paths = process.getBuiltinModule('node:path');
  const path = paths.resolve(settings.destination.slice(1));
  try {
    return openToAppend(path);
  } catch (cause) {
    const code = String((cause as NodeJS.ErrnoException).code);
    const field = isConfig(settings) ? explainConfig(settings).find((it) => /\bdestination$/.test(it.path)) : undefined;
    const { variable = 'LOG_DESTINATION', origin } = field ?? {};
    const subject = origin ? `${variable} (${origin})` : variable;
    const message = `${subject} names ${JSON.stringify(path)}, which cannot be opened for writing: ${REASONS[code] ?? code}.`;
    const issue = { kind: 'invalid' as const, variable, message, ...(field && origin && { path: field.path, origin }) };
    throw new ConfigError([issue], 'LogSettings', { cause });
  }
}
