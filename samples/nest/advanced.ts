// The larger application, with sections, tokens, forFeature and CORS. Read main.ts first.
// Run from the project's root, and then open /status at the address that it prints:
//   npm run build:samples && node .build/samples/nest/advanced.js
// Put STORAGE_DRIVER=s3 before `node` for the other driver, which asks for its own variables.
import { NestFactory } from '@nestjs/core';
import { AppModule } from './app-module.js';
import { ServerConfig } from './config.js';

async function main(): Promise<void> {
  const app = await NestFactory.create(AppModule, { logger: ['error', 'warn'] });
  const { port, corsOrigins } = app.get(ServerConfig);
  app.enableCors({ origin: corsOrigins });
  await app.listen(port, '127.0.0.1');
  console.log(`Listening on ${await app.getUrl()}`);
}

void main();
