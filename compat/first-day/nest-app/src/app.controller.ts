import { Controller, Get } from '@nestjs/common';
import { AppService } from './app.service.js';

@Controller()
export class AppController {
  constructor(private readonly service: AppService) {}

  @Get()
  async status(): Promise<object> {
    return { token: this.service.token(), orders: await this.service.orders() };
  }
}
