export { testConfig, type Overrides } from './test-config';
export { withApp, type WithAppOptions } from './with-app';
export { withEnv } from './with-env';
