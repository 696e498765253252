import type { DataSourceOptions, MigrationInterface, QueryRunner } from 'typeorm';
import type { DatabaseConfig } from './config.js';

class Orders1700000000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query('CREATE TABLE orders (item text)');
    await runner.query("INSERT INTO orders VALUES ('tea')");
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE orders');
  }
}

export function dataSourceOptions({ file }: DatabaseConfig): DataSourceOptions {
  return { type: 'sqljs', location: file, autoSave: true, migrations: [Orders1700000000000] };
}
