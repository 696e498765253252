import { Secrets } from '../../text/secrets';
import type { Plan } from '../declare/plan';
import type { RunOptions } from '../load-options';
import { References } from '../references/references';
import type { FieldState } from './state';

/** What outlasts one pass over the fields. Most loads take one pass. References and `lenient` fields add more. */
export interface Memory {
  readonly secrets: Secrets;
  /** Computed defaults, so that each function is called once. */
  readonly defaults: Map<string, unknown>;
  /** Absent when the load has no resolvers. */
  readonly references: References | undefined;
  /** The `lenient` fields whose values were refused, by path. */
  readonly refused: Map<string, FieldState>;
}

export function createMemory(plan: Plan, options: RunOptions): Memory {
  const resolvers = options.resolvers ?? plan.shape.options.resolvers;
  return {
    secrets: new Secrets(options.earlier),
    defaults: options.defaults ?? new Map<string, unknown>(),
    references: resolvers && new References(resolvers),
    refused: new Map(),
  };
}
