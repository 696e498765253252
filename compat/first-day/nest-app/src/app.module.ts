import { Module } from '@nestjs/common';
import { JwtModule } from '@nestjs/jwt';
import { TypeOrmModule } from '@nestjs/typeorm';
import { EnvModule } from 'envclass/nest';
import { AppController } from './app.controller.js';
import { AppService } from './app.service.js';
import { AppConfig, DatabaseConfig, JwtConfig } from './config.js';
import { dataSourceOptions } from './database.js';

@Module({
  imports: [
    EnvModule.forRoot(AppConfig),
    JwtModule.registerAsync({
      inject: [JwtConfig],
      useFactory: ({ secret, lifetime }: JwtConfig) => ({ secret, signOptions: { expiresIn: lifetime } }),
    }),
    TypeOrmModule.forRootAsync({ inject: [DatabaseConfig], useFactory: dataSourceOptions }),
  ],
  controllers: [AppController],
  providers: [AppService],
})
export class AppModule {}
