import { isPlainObject } from '../formats/plain-data';

/** What a reader, a schema or a rule asks of a value, in one form. */
export interface Constraints {
  /** The name of the reader that would take much the same. */
  readonly type?: string | undefined;
  readonly description?: string | undefined;
  readonly choices?: readonly unknown[] | undefined;
  readonly patterns?: readonly string[] | undefined;
  readonly protocols?: readonly string[] | undefined;
  readonly min?: number | undefined;
  readonly max?: number | undefined;
  readonly above?: number | undefined;
  readonly below?: number | undefined;
  readonly minLength?: number | undefined;
  readonly maxLength?: number | undefined;
  readonly minItems?: number | undefined;
  readonly maxItems?: number | undefined;
}

/** Of a class-validator rule, by its name and arguments. It is `undefined` for one whose message must speak for it. */
export function constraintsOfRule(name: string, [first, second]: readonly unknown[]): Constraints | undefined {
  const number = numberOf(first);
  const known: Record<string, Constraints> = {
    // These say no more than the reader does.
    isString: {},
    isNumber: {},
    isBoolean: {},
    isArray: {},
    isObject: {},
    isDate: {},
    isDefined: {},
    isNotEmpty: {},
    isInt: { type: 'integer' },
    isPort: { type: 'port' },
    isEmail: { type: 'email' },
    isUrl: { type: 'url' },
    isEnum: { choices: listOf(second) },
    isIn: { choices: listOf(first) },
    equals: { choices: [first] },
    min: { min: number },
    max: { max: number },
    isPositive: { above: 0 },
    isNegative: { below: 0 },
    minLength: { minLength: number },
    maxLength: { maxLength: number },
    isLength: { minLength: number, maxLength: numberOf(second) },
    arrayNotEmpty: { minItems: 1 },
    arrayMinSize: { minItems: number },
    arrayMaxSize: { maxItems: number },
    matches: { patterns: [typeof first === 'string' ? `/${first}/${textOf(second) ?? ''}` : String(first)] },
  };
  return Object.hasOwn(known, name) ? known[name] : undefined;
}

/** Of a Standard Schema, if it offers a JSON Schema. */
export function constraintsOfSchema(schema: object): Constraints {
  const root = jsonSchemaOf(schema, 'input');
  const target = /^#\/(definitions|\$defs)\/(.+)/.exec(textOf(root['$ref']) ?? '');
  const input = { ...(target && recordOf(recordOf(root[target[1] as string])[target[2] as string])), ...root };
  const cases = (listOf(input['anyOf'] ?? input['oneOf']) ?? [input])
    .map(recordOf)
    .filter(({ type }) => type !== 'null');
  const lists = cases.map((one) => listOf(one['enum']) ?? ('const' in one ? [one['const']] : undefined));
  const choices = lists.length > 0 && lists.every(Boolean) ? lists.flat() : undefined;
  const description = textOf(input['description']);
  const [only] = cases;
  if (!only || cases.length > 1) return { choices, description };

  const [format = '', pattern] = [textOf(only['format']), textOf(only['pattern'])];
  // The pattern of a format such as uuid says less than its name.
  const named =
    format === 'uri' ? 'url' : format && (pattern === undefined || pattern.length > 40) ? format : undefined;
  return {
    type: jsonSchemaOf(schema, 'output')['type'] === 'boolean' ? 'boolean' : (named ?? textOf(only['type'])),
    description,
    choices,
    patterns: pattern === undefined || named ? [] : [`/${pattern}/`],
    min: numberOf(only['minimum']),
    max: numberOf(only['maximum']),
    above: numberOf(only['exclusiveMinimum']),
    below: numberOf(only['exclusiveMaximum']),
    minLength: numberOf(only['minLength']),
    maxLength: numberOf(only['maxLength']),
  };
}

/** What meets both. */
export function tighten(first: Constraints, second: Constraints): Constraints {
  const both: Record<string, unknown> = { ...first };
  for (const [key, value] of Object.entries(second) as [string, unknown][]) {
    const other = both[key];
    const pick = /^(?:min|above)/.test(key) ? Math.max : Math.min;
    both[key] = typeof value === 'number' && typeof other === 'number' ? pick(value, other) : (value ?? other);
  }
  const choices = first.choices?.filter((choice) => second.choices?.includes(choice) ?? true) ?? second.choices;
  return { ...both, choices, patterns: [...(first.patterns ?? []), ...(second.patterns ?? [])] };
}

/** Such as `from 1 to 100` and `at least 32 characters`. */
export function constraintWords(constraints: Constraints, format: (value: number) => string): string[] {
  const { min, max, above, below, protocols } = constraints;
  const size = (least: number | undefined, most: number | undefined, noun: string): string | undefined => {
    const words =
      least === most
        ? least
        : least && most
          ? `${least} to ${most}`
          : least
            ? `at least ${least}`
            : most && `at most ${most}`;
    return words ? `${words} ${noun}${(most ?? least) === 1 ? '' : 's'}` : undefined;
  };
  const bound = (words: string, value: number | undefined): string | undefined =>
    value === undefined || !Number.isFinite(value) ? undefined : `${words} ${format(value)}`;
  const [from, to] = [bound('from', min), bound('to', max)];
  return [
    ...(from && to ? [`${from} ${to}`] : [bound('at least', min), bound('at most', max)]),
    bound('more than', above),
    bound('less than', below),
    size(constraints.minLength, numberOf(constraints.maxLength), 'character'),
    size(constraints.minItems, constraints.maxItems, 'item'),
    protocols && `scheme ${protocols.join(' or ')}`,
  ].filter((words) => words !== undefined);
}

/** zod bounds every integer by the safe ones, which is nothing to tell. */
function numberOf(value: unknown): number | undefined {
  return typeof value === 'number' && Math.abs(value) < Number.MAX_SAFE_INTEGER ? value : undefined;
}

function textOf(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

function listOf(value: unknown): unknown[] | undefined {
  return Array.isArray(value) ? value : undefined;
}

function recordOf(value: unknown): Record<string, unknown> {
  return isPlainObject(value) ? value : {};
}

/** What a schema says of itself by the Standard JSON Schema interface. It is empty for one that cannot say. */
function jsonSchemaOf(schema: object, side: 'input' | 'output'): Record<string, unknown> {
  type Converter = Record<typeof side, (options: { target: string }) => Record<string, unknown>>;
  try {
    const { jsonSchema } = (schema as { '~standard': { jsonSchema?: Converter } })['~standard'];
    return { ...jsonSchema?.[side]({ target: 'draft-07' }) };
  } catch {
    return {};
  }
}
