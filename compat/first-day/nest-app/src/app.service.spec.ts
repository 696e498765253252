import { JwtService } from '@nestjs/jwt';
import { Test } from '@nestjs/testing';
import { testConfig } from 'envclass/testing';
import { AppModule } from './app.module.js';
import { AppService } from './app.service.js';
import { AppConfig } from './config.js';

test('a token has the lifetime of the overriding config', async () => {
  const config = testConfig(AppConfig, { db: { file: 'test.db' }, jwt: { secret: 'for-a-test', lifetime: 5 } });
  const app = await Test.createTestingModule({ imports: [AppModule] })
    .overrideProvider(AppConfig)
    .useValue(config)
    .compile();
  const { iat, exp } = app.get(JwtService).verify(app.get(AppService).token(), { secret: 'for-a-test' });
  await app.close();
  expect(exp - iat).toBe(5);
});
