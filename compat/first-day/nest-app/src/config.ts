import { Config, Default, EnvVar, Nested, Secret, envFiles, read } from 'envclass';

export class DatabaseConfig {
  @EnvVar() @Default('default.sqlite') file: string;
}

export class JwtConfig {
  @EnvVar() @Secret() secret: string;
  @EnvVar({ type: read.duration({ to: 's' }) }) @Default(60) lifetime: number;
}

@Config({ sources: [envFiles()] })
export class AppConfig {
  @EnvVar({ type: read.port() }) @Default(3000) port: number;
  @Nested(() => DatabaseConfig) db: DatabaseConfig;
  @Nested(() => JwtConfig) jwt: JwtConfig;
}
