import { Config, Default, EnvVar, Nested, envFile, read } from 'envclass';

export class DatabaseConfig {
  @EnvVar({ type: read.host() }) host!: string;
}

export class CacheConfig {
  @EnvVar({ type: read.duration() }) @Default(60_000) lifetime!: number;
}

// Yours would be `[envFiles()]`.
@Config({ sources: [envFile('samples/containers/good.env')] })
export class AppConfig {
  @Nested(() => DatabaseConfig) primary!: DatabaseConfig;
  @Nested(() => DatabaseConfig) replica!: DatabaseConfig;
  @Nested(() => CacheConfig) cache!: CacheConfig;
}
