export type { AppScope, LoadApp } from './app-scope';
export { runApp, type RunAppOptions } from './run-app';
