import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadConfig } from 'envclass';
import { createLogger, LogSettings } from 'envclass/logging';
import { folder } from './folder';

/** A logger on a new file, with JSON lines unless `env` says otherwise. */
export function logFile(env: Record<string, string> = {}) {
  const path = join(folder(), 'app.log');
  const logger = createLogger(
    loadConfig(LogSettings, { env: { LOG_FORMAT: 'json', LOG_DESTINATION: `@${path}`, ...env } }),
  );
  const text = () => readFileSync(path, 'utf8');
  /** Each JSON line, without what differs from run to run. */
  const records = () =>
    text()
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line.replace(/,"time":\d+,"pid":\d+,"hostname":"[^"]*"/, '')));
  return { logger, text, records };
}
