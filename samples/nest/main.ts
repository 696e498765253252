// Run from the project's root, and then open /status at the address that it prints:
//   npm run build:samples && node --env-file=samples/nest/good.env .build/samples/nest/main.js
import { NestFactory } from '@nestjs/core';
import { AppModule } from './app-module';
import { ServerConfig } from './config';

async function main(): Promise<void> {
  const app = await NestFactory.create(AppModule, { logger: ['error', 'warn'] });
  await app.listen(app.get(ServerConfig).port, '127.0.0.1');
  console.log(`Listening on ${await app.getUrl()}`);
}

void main();
