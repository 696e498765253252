export { configFile } from './config-file';
