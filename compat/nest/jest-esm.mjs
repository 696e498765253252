// In its ESM mode jest cannot require NestJS 12, so EnvModule must import it.
import { expect, test } from '@jest/globals';
import { Test } from '@nestjs/testing';
import { EnvVar } from 'envclass';
import { EnvModule } from 'envclass/nest';

test("an application boots in jest's ESM mode", async () => {
  class AppConfig {}
  EnvVar({ type: String })(AppConfig.prototype, 'host');
  const imports = [EnvModule.forRoot(AppConfig, { env: { HOST: 'db' } })];
  expect((await Test.createTestingModule({ imports }).compile()).get(AppConfig).host).toBe('db');
});
