import { Module } from '@nestjs/common';
import { DiskConfig, S3Config } from './config.js';

export abstract class Storage {
  abstract locate(file: string): string;
}

/** A section that is switched off is injected as `undefined`. */
function chooseStorage(disk?: DiskConfig, s3?: S3Config): Storage {
  if (disk) return { locate: (file) => `${disk.folder}/${file}` };
  if (s3) return { locate: (file) => `${s3.endpoint}/${s3.bucket}/${file}` };
  throw new Error('STORAGE_DRIVER names a driver that has no section');
}

@Module({
  providers: [{ provide: Storage, inject: [DiskConfig, S3Config], useFactory: chooseStorage }],
  exports: [Storage],
})
export class StorageModule {}
