import { Max, MinLength, ValidateIf } from 'class-validator';
import { Config, Default, Enum, EnvVar, Nested, Secret, envFile, read } from 'envclass';

export enum Stage {
  Development = 'development',
  Test = 'test',
  Production = 'production',
}

export class ServerConfig {
  @EnvVar({ type: read.port(), help: 'Port to listen on' }) @Default(3000) port!: number;
  @EnvVar({ type: read.list(read.origin()), help: 'Sites that may call the API' }) corsOrigins!: string[];
  @EnvVar({ type: read.bytes() }) @Default(1_000_000) maxBody!: number;
}

export class DatabaseConfig {
  @EnvVar({ type: read.urlText({ protocols: ['postgres'] }), help: 'Where orders are stored' }) url!: string;
  @EnvVar({ type: read.int({ min: 1 }) }) @Default(10) @Max(100) poolSize!: number;
}

export class MailConfig {
  @Enum(['smtp', 'log']) @Default('log', { in: ['development', 'test'] }) transport!: 'smtp' | 'log';
  @EnvVar({ type: read.host() }) @ValidateIf((mail: MailConfig) => mail.transport === 'smtp') host?: string;
  @EnvVar({ type: read.email(), help: 'Sender of receipts' }) from!: string;
}

export class AuthConfig {
  @EnvVar({ help: 'Signs session tokens' }) @Secret() @MinLength(32) jwtSecret!: string;
  /** In seconds, as a JWT's `expiresIn` wants it. */
  @EnvVar({ type: read.duration({ to: 's' }) }) @Default(15 * 60) tokenLifetime!: number;
}

// With the sources here, `envclass check` reads the same files as the service. Yours would be `[envFiles()]`.
@Config({ header: 'Shop API', sources: [envFile('samples/service/good.env')] })
export class ServiceConfig {
  @EnvVar('NODE_ENV') @Enum(Stage) stage!: Stage;
  @Nested(() => ServerConfig, { prefix: '' }) server!: ServerConfig;
  @Nested(() => DatabaseConfig, { prefix: 'DB_' }) db!: DatabaseConfig;
  @Nested(() => MailConfig) mail!: MailConfig;
  @Nested(() => AuthConfig) auth!: AuthConfig;
}
