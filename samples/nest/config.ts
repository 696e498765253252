import { Config, Default, EnvVar, Nested, Secret, read } from 'envclass';

export class ServerConfig {
  @EnvVar({ type: read.port(), help: 'Port to listen on' }) @Default(3000) port!: number;
}

export class DatabaseConfig {
  @EnvVar({ type: read.host() }) host!: string;
  @Secret() password!: string;
}

export class AppConfig {
  @Nested(() => ServerConfig, { prefix: '' }) server!: ServerConfig;
  @Nested(() => DatabaseConfig) primary!: DatabaseConfig;
  @Nested(() => DatabaseConfig) replica!: DatabaseConfig;
}

@Config({ prefix: 'MAIL_' })
export class MailConfig {
  @EnvVar({ type: read.email(), help: 'Sender of receipts' }) from!: string;
}
