import { Injectable } from '@nestjs/common';
import { JwtService } from '@nestjs/jwt';
import { DataSource } from 'typeorm';

@Injectable()
export class AppService {
  constructor(
    private readonly jwt: JwtService,
    private readonly database: DataSource,
  ) {}

  token(): string {
    return this.jwt.sign({ sub: 'shop' });
  }

  orders(): Promise<unknown> {
    return this.database.query('SELECT item FROM orders');
  }
}
