// What jest cannot show: Nest as it is published, with its HTTP adapter and under node:test.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { EnvModule } from 'envclass/nest';
import { AppModule } from './app-module';
import { MailConfig, ServerConfig } from './config';

test('a preview of the sample needs no environment', async () => {
  const app = await NestFactory.create(AppModule, { preview: true, logger: false, abortOnError: false });
  assert.equal(app.getHttpAdapter().getType(), 'express');
  await app.close();
});

test('an application boots under mock timers', async (t) => {
  t.mock.timers.enable();
  const env = { PORT: '80', MAIL_FROM: 'shop@example.test' };
  @Module({ imports: [EnvModule.forFeature(MailConfig), EnvModule.forRoot(ServerConfig, { env })] })
  class Timed {}
  const app = await NestFactory.createApplicationContext(Timed, { logger: false, abortOnError: false });
  assert.deepEqual([app.get(ServerConfig).port, app.get(MailConfig).from], [80, 'shop@example.test']);
});
