import { textReader, type Reader } from './reader';
import { refuse, synchronous } from './refusal';

interface SchemaIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

type SchemaResult<T> = { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly SchemaIssue[] };

/** A schema from zod, valibot, ArkType or any other library that follows Standard Schema v1. */
export interface StandardSchema<T = unknown> {
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (value: unknown) => SchemaResult<T> | Promise<SchemaResult<T>>;
  };
}

export function isSchema(candidate: unknown): candidate is StandardSchema {
  return typeof (candidate as Partial<StandardSchema> | null | undefined)?.['~standard']?.validate === 'function';
}

/** Gives the schema the text as it is. */
export function schemaReader<T>(schema: StandardSchema<T>): Reader<T> {
  return textReader<T>({
    name: 'schema',
    expects: 'a value that its schema accepts',
    verbatim: true,
    schema,
    custom: true,
    parse: (text) => applySchema(schema, text),
    check(value) {
      // A schema cannot be run backwards, so only a value that is its own text can be checked.
      if (typeof value === 'string' || typeof value === 'number') applySchema(schema, String(value));
      return value;
    },
  });
}

export function applySchema<T>(schema: StandardSchema<T>, input: unknown): T {
  const standard = schema['~standard'];
  const result = synchronous(standard.validate(input), `A ${standard.vendor} schema`);
  if (!result.issues) return result.value;
  // A schema's messages and paths can quote the value.
  return refuse((show) => (show.secret ? '' : show.text(result.issues.map(describeIssue).join('; '))));
}

function describeIssue({ message, path = [] }: SchemaIssue): string {
  const place = path.map((step) => String(typeof step === 'object' ? step.key : step)).join('.');
  return place ? `${place}: ${message}` : message;
}
