import { NestFactory } from '@nestjs/core';
import { AppModule } from './app.module.js';
import { AppConfig } from './config.js';

// It asks itself once, prints the answer, and stops.
const app = await NestFactory.create(AppModule, { logger: ['error'] });
await app.listen(app.get(AppConfig).port, '127.0.0.1');
console.log(await (await fetch(await app.getUrl())).text());
await app.close();
