import { planOf } from './declare/plan-of';
import { shapeOf } from './declare/shape';
import { ConfigDefinitionError } from './issues/errors';
import { checkTimeout } from './load-options';
import { nodeModule, warn } from './runtime';
import { RulesTimeoutError, LoadSession } from './session';
import { sourcesOf } from './sources/open-sources';

/**
 * What watching and injection need of the core. They are handed it, and do not import it: they are loaded late, and
 * after `jest.resetModules()` an import would give them a second core, which knows none of the first one's configs.
 */
export const TOOLKIT = {
  ConfigDefinitionError,
  RulesTimeoutError,
  LoadSession,
  checkTimeout,
  nodeModule,
  planOf,
  shapeOf,
  sourcesOf,
  warn,
};

export type Toolkit = typeof TOOLKIT;
