// Run from the project's root: npm run build:samples && node .build/samples/containers/main.js
import { configProviders, configToken } from 'envclass';
import * as inversify from 'inversify';
import * as tsyringe from 'tsyringe';
import { AppConfig, CacheConfig, DatabaseConfig } from './config';

const PRIMARY = configToken(AppConfig, 'primary');
const REPLICA = configToken(AppConfig, 'replica');

// It has the decorators of both containers, so that one class shows both. Yours needs one set.
@tsyringe.injectable()
@inversify.injectable()
class Orders {
  constructor(
    @tsyringe.inject(PRIMARY) @inversify.inject(PRIMARY) readonly primary: DatabaseConfig,
    @tsyringe.inject(REPLICA) @inversify.inject(REPLICA) readonly replica: DatabaseConfig,
    readonly cache: CacheConfig,
  ) {}
}

function show(name: string, { primary, replica, cache }: Orders, getAmbiguous: () => unknown): void {
  console.log(`${name}: writes to ${primary.host}, reads from ${replica.host}, caches for ${cache.lifetime} ms`);
  try {
    getAmbiguous();
  } catch (error) {
    console.log(`${name}: ${(error as Error).message}`);
  }
}

const providers = configProviders(AppConfig);

for (const { provide, useFactory } of providers) tsyringe.container.register(provide, { useFactory });
show('tsyringe', tsyringe.container.resolve(Orders), () => tsyringe.container.resolve(DatabaseConfig));

const container = new inversify.Container();
for (const { provide, useFactory } of providers) container.bind(provide).toDynamicValue(useFactory);
container.bind(Orders).toSelf();
show('InversifyJS', container.get(Orders), () => container.get(DatabaseConfig));
