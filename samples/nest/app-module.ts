import { Controller, Get, Inject, Injectable, Module } from '@nestjs/common';
import { configToken } from 'envclass';
import { EnvModule } from 'envclass/nest';
import { AppConfig, DatabaseConfig, MailConfig } from './config.js';
import { Storage, StorageModule } from './storage-module.js';

@Injectable()
class Mailer {
  constructor(readonly config: MailConfig) {
    console.log('Mailer started');
  }
}

@Module({ imports: [EnvModule.forFeature(MailConfig)], providers: [Mailer], exports: [Mailer] })
class MailModule {}

@Controller()
class StatusController {
  constructor(
    @Inject(configToken(AppConfig, 'replica')) private readonly replica: DatabaseConfig,
    private readonly mailer: Mailer,
    private readonly storage: Storage,
  ) {}

  @Get('status')
  status(): object {
    return { readsFrom: this.replica, sender: this.mailer.config.from, logo: this.storage.locate('logo.png') };
  }
}

@Module({ imports: [MailModule, StorageModule, EnvModule.forRoot(AppConfig)], controllers: [StatusController] })
export class AppModule {}
