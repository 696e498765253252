import { Module, type ModuleMetadata } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { EnvModule } from 'envclass/nest';

export function moduleOf(metadata: ModuleMetadata) {
  @Module(metadata)
  class Generated {}
  return Generated;
}

export const boot = (metadata: ModuleMetadata) =>
  NestFactory.createApplicationContext(moduleOf(metadata), { logger: false, abortOnError: false });

export const feature = (type: new () => object) => moduleOf({ imports: [EnvModule.forFeature(type)] });
