// The simplest case: one config class, EnvModule.forRoot, and a controller that injects the class.
// Run from the project's root, and then open the address that it prints:
//   npm run build:samples && SHOP_NAME='Tea Corner' node .build/samples/nest/main.js
// Leave out SHOP_NAME to see the report of a failed load.
import { Controller, Get, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Default, EnvVar, read } from 'envclass';
import { EnvModule } from 'envclass/nest';

// In your service, give this class its own file, so that `envclass check` can import it without starting the server.
class AppConfig {
  @EnvVar() shopName!: string;
  @EnvVar({ type: read.port() }) @Default(3000) port!: number;
}

@Controller()
class GreetingController {
  constructor(private readonly config: AppConfig) {}

  @Get()
  greet(): string {
    return `Welcome to ${this.config.shopName}`;
  }
}

@Module({ imports: [EnvModule.forRoot(AppConfig)], controllers: [GreetingController] })
class AppModule {}

async function main(): Promise<void> {
  const app = await NestFactory.create(AppModule, { logger: ['error', 'warn'] });
  await app.listen(app.get(AppConfig).port, '127.0.0.1');
  console.log(`Listening on ${await app.getUrl()}`);
}

void main();
