import { runInThisContext } from 'node:vm';

// PGlite calls import(), which jest's sandbox allows only under a flag, so Node's own loader loads it.
const nodeRequire = (runInThisContext('process') as NodeJS.Process)
  .getBuiltinModule('module')
  .createRequire(__filename);

export const { PGlite } = nodeRequire('@electric-sql/pglite') as typeof import('@electric-sql/pglite');
