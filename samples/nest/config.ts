// The settings of advanced.ts. For the simplest case, read main.ts.
import { Config, Default, Enum, EnvVar, Nested, Secret, envFile, read } from 'envclass';

export class ServerConfig {
  @EnvVar({ type: read.port(), help: 'Port to listen on' }) @Default(3000) port!: number;
  @EnvVar({ type: read.list(read.origin()), help: 'Sites that may call this API' }) @Default([]) corsOrigins!: string[];
}

export class DatabaseConfig {
  @EnvVar({ type: read.host() }) host!: string;
  @Secret() password!: string;
}

export class DiskConfig {
  @EnvVar({ help: 'Folder for uploads' }) @Default('uploads') folder!: string;
}

export class S3Config {
  @EnvVar({ type: read.urlText() }) @Default('https://s3.amazonaws.com') endpoint!: string;
  @EnvVar({ help: 'Bucket for uploads' }) bucket!: string;
}

/** Only the chosen driver's variables are read, and required. */
export class StorageConfig {
  @Enum(['disk', 's3']) @Default('disk') driver!: 'disk' | 's3';
  @Nested(() => DiskConfig, { when: (storage: StorageConfig) => storage.driver === 'disk' }) disk?: DiskConfig;
  @Nested(() => S3Config, { when: (storage: StorageConfig) => storage.driver === 's3' }) s3?: S3Config;
}

// Yours would be `[envFiles()]`.
@Config({ sources: [envFile('samples/nest/good.env')] })
export class AppConfig {
  @Nested(() => ServerConfig, { prefix: '' }) server!: ServerConfig;
  @Nested(() => DatabaseConfig) primary!: DatabaseConfig;
  @Nested(() => DatabaseConfig) replica!: DatabaseConfig;
  @Nested(() => StorageConfig) storage!: StorageConfig;
}

@Config({ prefix: 'MAIL_' })
export class MailConfig {
  @EnvVar({ type: read.email(), help: 'Sender of receipts' }) from!: string;
}
