import { configHelp, type Plan } from '../../core/index';
import { compose } from './compose';
import { example } from './example';
import { jsonSchema } from './json-schema';
import { kubernetes } from './kubernetes';
import { markdown } from './markdown';

interface Generator {
  write(plan: Plan, resourceName?: string): string;
  /** Finds a variable's name in the first line of its entry. A file of settings, which people fill in, has none. */
  readonly heading: RegExp | undefined;
}

export const GENERATORS = {
  example: { write: example, heading: undefined },
  markdown: { write: markdown, heading: /^\| `(.+?)` \| / },
  'json-schema': { write: jsonSchema, heading: /^ {4}"(.+)": \{$/ },
  kubernetes: { write: kubernetes, heading: undefined },
  compose: { write: compose, heading: undefined },
  help: { write: (plan): string => `${configHelp(plan.shape.type)}\n`, heading: /^ {2}(\S+) */ },
} satisfies Record<string, Generator>;

export type Kind = keyof typeof GENERATORS;
export const KINDS = Object.keys(GENERATORS) as Kind[];
