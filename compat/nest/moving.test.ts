// The recipes of docs/migrating.md, on the real @nestjs/config, with @nestjs/jwt as a library that injects ConfigService.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { beforeEach, test } from 'node:test';
import { Inject, Injectable, Module, type ModuleMetadata } from '@nestjs/common';
import { ConfigModule, ConfigService, registerAs, type ConfigType } from '@nestjs/config';
import { NestFactory } from '@nestjs/core';
import { JwtModule, JwtService } from '@nestjs/jwt';
import { Config, ConfigError, Default, EnvVar, Nested, Secret, loadConfig } from 'envclass';
import { EnvModule } from 'envclass/nest';

@Config({ prefix: 'AUTH_' })
class AuthConfig {
  @Secret() secret!: string;
  @EnvVar() @Default(60) lifetime!: number;
}

class AppConfig {
  @Nested(() => AuthConfig) auth!: AuthConfig;
  @EnvVar() @Default(false) metrics!: boolean;
}

const SECRET = 'example-signing-key';

beforeEach(() => {
  Object.assign(process.env, { AUTH_SECRET: SECRET, AUTH_LIFETIME: '90', NOT_MOVED: 'text' });
});

/** As a service has it before the move. */
const jwt = (imports: ModuleMetadata['imports'] = []) =>
  JwtModule.registerAsync({
    imports,
    inject: [ConfigService],
    useFactory: (config: ConfigService) => ({
      secret: config.getOrThrow<string>('auth.secret'),
      signOptions: { expiresIn: config.getOrThrow<number>('auth.lifetime') },
    }),
  });

function boot(metadata: ModuleMetadata) {
  @Module(metadata)
  class AppModule {}
  return NestFactory.createApplicationContext(AppModule, { logger: false, abortOnError: false });
}

/** The text "90" would mean milliseconds to JwtService, so this also shows that the value is typed. */
function assertSigns(service: JwtService) {
  const { iat, exp } = new JwtService().verify<{ iat: number; exp: number }>(service.sign({}), { secret: SECRET });
  assert.equal(exp - iat, 90);
}

const auth = registerAs('auth', () => loadConfig(AuthConfig));

test('registerAs gives a class to ConfigService and to its KEY', async () => {
  @Injectable()
  class Sessions {
    constructor(@Inject(auth.KEY) readonly config: ConfigType<typeof auth>) {}
  }
  const imports = [ConfigModule.forRoot({ isGlobal: true, load: [auth] }), jwt()];
  const app = await boot({ imports, providers: [Sessions] });
  assertSigns(app.get(JwtService));
  assert.equal(JSON.stringify(app.get(Sessions).config), '{"secret":"********","lifetime":90}');
});

test('registerAs works with forFeature', async () => {
  const app = await boot({ imports: [ConfigModule.forRoot(), jwt([ConfigModule.forFeature(auth)])] });
  assertSigns(app.get(JwtService));
});

test("registerAs stops boot with the class's report", async () => {
  process.env['AUTH_LIFETIME'] = 'soon';
  await assert.rejects(boot({ imports: [ConfigModule.forRoot({ isGlobal: true, load: [auth] }), jwt()] }), (error) => {
    assert.ok(error instanceof ConfigError);
    assert.equal(
      error.message,
      'AuthConfig has 1 problem:\n\n  - AUTH_LIFETIME is "soon" (environment). Expected a number.',
    );
    return true;
  });
});

for (const imports of [[], [ConfigModule]]) {
  test(`one instance serves both modules, for a library that imports ${imports.length} modules`, async () => {
    const config = loadConfig(AppConfig);
    const both = [
      EnvModule.forRoot(config),
      ConfigModule.forRoot({ isGlobal: true, ignoreEnvFile: true, load: [() => config] }),
    ];
    const app = await boot({ imports: [...both, jwt(imports)] });
    assertSigns(app.get(JwtService));
    assert.equal(app.get(ConfigService).get('auth'), app.get(AuthConfig));
    assert.deepEqual(
      [app.get(ConfigService).get('AUTH_LIFETIME'), app.get(ConfigService).get('NOT_MOVED')],
      ['90', 'text'],
    );
  });
}

test('a ConfigService of your own does not reach a library that imports ConfigModule', async () => {
  const own = {
    module: class OwnModule {},
    global: true,
    providers: [{ provide: ConfigService, useValue: new ConfigService(loadConfig(AppConfig)) }],
    exports: [ConfigService],
  };
  await assert.rejects(boot({ imports: [own, jwt([ConfigModule])] }), /"auth\.secret" does not exist/);
});

test('a library injects the class once ConfigModule is gone', async () => {
  const moved = JwtModule.registerAsync({
    inject: [AuthConfig],
    useFactory: ({ secret, lifetime }: AuthConfig) => ({ secret, signOptions: { expiresIn: lifetime } }),
  });
  assertSigns((await boot({ imports: [EnvModule.forRoot(AppConfig), moved] })).get(JwtService));
});

test('a module is imported by a config value', async () => {
  @Module({ providers: [{ provide: 'metrics', useValue: 'on' }] })
  class MetricsModule {}
  const start = (METRICS: string) => {
    const config = loadConfig(AppConfig, { env: { AUTH_SECRET: SECRET, METRICS } });
    return boot({ imports: [EnvModule.forRoot(config), ...(config.metrics ? [MetricsModule] : [])] });
  };
  assert.equal((await start('true')).get('metrics'), 'on');
  const without = await start('false');
  assert.throws(() => without.get('metrics'), /could not find metrics/);
});

// In a process of its own, because any earlier ConfigModule.forRoot would release it.
test('ConditionalModule.registerWhen settles only after ConfigModule.forRoot', () => {
  const outputAfter = (first: string) => {
    const script = `const { ConfigModule, ConditionalModule } = require('@nestjs/config'); ${first};
      ConditionalModule.registerWhen(class Metrics {}, 'METRICS').then(() => console.log('settled'));`;
    const { status, stdout } = spawnSync(process.execPath, ['-e', script], { cwd: __dirname, encoding: 'utf8' });
    return { status, stdout };
  };
  assert.deepEqual(outputAfter('ConfigModule.forRoot()'), { status: 0, stdout: 'settled\n' });
  assert.deepEqual(outputAfter(''), { status: 0, stdout: '' });
});
