export { EnvModule, type EnvModuleAsyncOptions } from './env-module';
