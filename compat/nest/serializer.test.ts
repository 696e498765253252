// What docs/nestjs.md says of ClassSerializerInterceptor, over HTTP.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ClassSerializerInterceptor, Controller, Get, Module, UseInterceptors } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Exclude } from 'class-transformer';
import { EnvVar, Secret, loadConfig } from 'envclass';

class DatabaseConfig {
  @EnvVar() host!: string;
  @Secret() password!: string;
}

class ExcludingConfig {
  @EnvVar() host!: string;
  @Secret() @Exclude({ toPlainOnly: true }) password!: string;
}

const env = { HOST: 'db', PASSWORD: 'example-password' };

async function responseFor(body: unknown): Promise<unknown> {
  @Controller()
  @UseInterceptors(ClassSerializerInterceptor)
  class ConfigController {
    @Get()
    show() {
      return body;
    }
  }
  @Module({ controllers: [ConfigController] })
  class AppModule {}

  const app = await NestFactory.create(AppModule, { logger: false, abortOnError: false, forceCloseConnections: true });
  try {
    await app.listen(0, '127.0.0.1');
    return await (await fetch(await app.getUrl())).json();
  } finally {
    await app.close();
  }
}

test('the interceptor copies a config without its masking', async () => {
  assert.deepEqual(await responseFor(loadConfig(DatabaseConfig, { env })), { host: 'db', password: env.PASSWORD });
});

test('a copy through JSON stays masked', async () => {
  const copy: unknown = JSON.parse(JSON.stringify(loadConfig(DatabaseConfig, { env })));
  assert.deepEqual(await responseFor(copy), { host: 'db', password: '********' });
});

test('an excluded secret is loaded, and left out of the response', async () => {
  const config = loadConfig(ExcludingConfig, { env });
  assert.deepEqual([config.password, await responseFor(config)], [env.PASSWORD, { host: 'db' }]);
});
