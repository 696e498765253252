export { consoleLogger, type ConsoleLogger } from './console-logger';
export { createLogger } from './create-logger';
export { withLogContext } from './log-context';
export { LogSettings } from './log-settings';
export { nestLogger, type NestLogger } from './nest-logger';
