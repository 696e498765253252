import { Default, EnvVar, Nested, read } from 'envclass';

export class DatabaseConfig {
  @EnvVar({ type: read.host() }) host!: string;
}

export class CacheConfig {
  @EnvVar({ type: read.duration() }) @Default(60_000) lifetime!: number;
}

export class AppConfig {
  @Nested(() => DatabaseConfig) primary!: DatabaseConfig;
  @Nested(() => DatabaseConfig) replica!: DatabaseConfig;
  @Nested(() => CacheConfig) cache!: CacheConfig;
}
