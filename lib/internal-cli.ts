export { lineage, ownDeclarations, type Declaration } from './declare/metadata';
export { describeValue, Reader } from './read/reader';
export { parseEnv } from './sources/env-parser';
