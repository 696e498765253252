import { PGlite } from '@electric-sql/pglite';
import { Config, Default, envFiles, EnvVar, explainConfig, loadConfig, Nested, read } from 'envclass';
import type { AppScope } from 'envclass/app';
import { createLogger, LogSettings } from 'envclass/logging';
import { createPool, PostgresSettings, type Database } from 'envclass/postgres';

@Config({ sources: [envFiles()] })
export class JobConfig {
  @EnvVar({ help: 'Only say what would be done' }) @Default(false) dryRun!: boolean;
  @EnvVar({ type: read.int({ min: 1 }), help: 'Invoices in one transaction' }) @Default(10) batchSize!: number;
  @Nested(() => LogSettings) log!: LogSettings;
  @Nested(() => PostgresSettings) db!: PostgresSettings;
}

export function loadApp({ own }: AppScope) {
  const config = loadConfig(JobConfig);
  const logger = createLogger(config.log);
  const onServer = explainConfig(config.db).some(({ value, origin }) => value !== undefined && origin !== 'default');
  const db = own<Database>(onServer ? createPool(config.db) : new PGlite());
  logger.info({ database: onServer ? 'server' : 'PGlite', dryRun: config.dryRun }, 'Job started');
  return { config, logger, db };
}

export type App = ReturnType<typeof loadApp>;
