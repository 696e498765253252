export { findItem } from './declare/find-field';
export { isPlainObject } from './read/plain-data';
export { openSourcesAsync } from './sources/open-sources';
