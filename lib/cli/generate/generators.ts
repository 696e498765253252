import { configHelp } from '../../index';
import type { Plan } from '../../internal';
import { compose } from './compose';
import { example } from './example';
import { jsonSchema } from './json-schema';
import { kubernetes } from './kubernetes';
import { markdown } from './markdown';

interface Generator {
  write(plan: Plan, resourceName?: string): string;
  /** People fill such a file in, so the one on disk may hold secrets. */
  readonly holdsValues: boolean;
}

export const GENERATORS = {
  example: { write: example, holdsValues: true },
  markdown: { write: markdown, holdsValues: false },
  'json-schema': { write: jsonSchema, holdsValues: false },
  kubernetes: { write: kubernetes, holdsValues: true },
  compose: { write: compose, holdsValues: true },
  help: { write: (plan): string => `${configHelp(plan.shape.type)}\n`, holdsValues: false },
} satisfies Record<string, Generator>;

export type Kind = keyof typeof GENERATORS;
export const KINDS = Object.keys(GENERATORS) as Kind[];
