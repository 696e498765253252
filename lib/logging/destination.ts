import { ConfigError, explainConfig } from '../core/index';
import { DescriptorWriter } from './descriptor-writer';
import { LineBuffer } from './line-buffer';
import type { LogSettings } from './log-settings';
import { isConfig } from './mask';

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'its directory does not exist',
  EISDIR: 'it is a directory',
  EACCES: 'this user may not write to it',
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
  const target = new DescriptorWriter(fd);
  if (fd > 2) openFiles.register(target, fd);
  return { stream: new LineBuffer(target, concurrency), isTerminal: isatty(fd) };
}

function openFile(settings: LogSettings): number {
  const paths = process.getBuiltinModule('node:path');
  const { openSync } = process.getBuiltinModule('node:fs');
  const path = paths.resolve(settings.destination.slice(1));
  try {
    return openSync(path, 'a');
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
