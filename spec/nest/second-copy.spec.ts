import { Test } from '@nestjs/testing';
import { Config, EnvVar, Nested, Secret } from 'envclass';
import { EnvModule } from 'envclass/nest';
import { boot, feature } from './support';

class DatabaseConfig {
  @EnvVar() host!: string;
}

class AppConfig {
  @Nested(() => DatabaseConfig) db!: DatabaseConfig;
}

@Config({ prefix: 'MAIL_', resolvers: [{ scheme: 'acme', resolve: () => Promise.resolve('mail-secret') }] })
class MailConfig {
  @Secret() token!: string;
}

const env = { DB_HOST: 'db', MAIL_TOKEN: 'acme://mail' };

describe('an application on another copy of @nestjs/core', () => {
  beforeAll(() => void jest.resetModules());

  test('gets its root and its features', async () => {
    const app = await boot({ imports: [feature(MailConfig), EnvModule.forRoot(AppConfig, { env })] });
    expect([app.get(DatabaseConfig).host, app.get(MailConfig).token]).toEqual(['db', 'mail-secret']);
  });

  test.each([
    [{ MAIL_TOKEN: 'mail-secret' }, 'DB_HOST'],
    [{ DB_HOST: 'db' }, 'MAIL_TOKEN'],
  ])('does not boot with %p', async (env, variable) => {
    const booting = boot({ imports: [feature(MailConfig), EnvModule.forRoot(AppConfig, { env })] });
    await expect(booting).rejects.toMatchObject({ issues: [{ kind: 'missing', variable }] });
  });

  test('needs no environment for an overridden root, also under useMocker', async () => {
    const root = EnvModule.forRoot(AppConfig, { env: { MAIL_TOKEN: 'mail-secret' } });
    const builder = Test.createTestingModule({ imports: [root, feature(MailConfig)] }).useMocker(() => ({}));
    const app = await builder
      .overrideProvider(AppConfig)
      .useValue({ db: { host: 'fake' } })
      .compile();
    expect([app.get(DatabaseConfig).host, app.get(MailConfig).token]).toEqual(['fake', 'mail-secret']);
  });
});
