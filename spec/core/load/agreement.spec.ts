// Loads generated classes, and compares each verdict with that of plainToInstance and validateSync.
// compat/rules/run does the same on the oldest class-validator that is supported.
import { plainToInstance, Transform, Type } from 'class-transformer';
import * as v from 'class-validator';
import { EnvVar, Nested, read, reveal, type ConfigClass } from 'envclass';
import fc from 'fast-check';
import { attempt } from '../../support/load';

type Data = Record<string, unknown>;

/** class-validator 0.14.0 applies this default only when it is given some options. */
const DEFAULTS = { forbidUnknownValues: true };

const RULES: Record<string, (options: v.ValidationOptions) => PropertyDecorator> = {
  isInt: (options) => v.IsInt(options),
  min: (options) => v.Min(1, options),
  max: (options) => v.Max(5, options),
  isString: (options) => v.IsString(options),
  isLength: (options) => v.Length(2, 3, options),
  isIn: (options) => v.IsIn([1, 'ab', true], options),
  isNotEmpty: (options) => v.IsNotEmpty(options),
  isDefined: (options) => v.IsDefined(options),
  arrayMinSize: (options) => v.ArrayMinSize(2, options),
  differsFromA: (options) =>
    v.ValidateBy(
      { name: 'differs', validator: { validate: (value, args) => value !== (args?.object as Data)['a'] } },
      options,
    ),
};
const OPTIONS: Record<string, v.ValidationOptions> = {
  none: {},
  each: { each: true },
  groups: { groups: ['other'] },
  always: { always: true, each: true },
  validateIf: { validateIf: (_object, value) => value !== 9 },
};
const CONDITIONS: Record<string, (object: Data, value: unknown) => boolean> = {
  never: () => false,
  isText: (_object, value) => typeof value === 'string',
  aIsTruthy: (object) => Boolean(object['a']),
};
const TRANSFORMS: Record<string, (value: unknown) => unknown> = {
  double: (value) => (typeof value === 'number' ? value * 2 : value),
  wrap: (value) => [value],
  dropNine: (value) => (value === 9 ? undefined : value),
};

interface Property {
  readonly rules: readonly (readonly [rule: string, options: string])[];
  readonly optional: boolean;
  readonly condition: string | undefined;
  readonly transform: string | undefined;
  readonly inherited: boolean;
  /** A value in JSON, that with `@ValidateNested` and with or without `@Type`, or a section or a list of them. */
  readonly kind: 'value' | 'typed' | 'untyped' | 'section' | 'list';
  readonly inner: Model;
}
type Model = Readonly<Record<string, Property>>;

const nameIn = (table: object) => fc.constantFrom(...Object.keys(table));
const rarely = <T>(arbitrary: fc.Arbitrary<T>) => fc.oneof({ arbitrary: fc.constant(undefined), weight: 3 }, arbitrary);
const scalar = fc.constantFrom(0, 1, 2, 3, 9, 1.5, '', 'a', 'ab', 'abcd', true, false, null);

function models(depth: number, inValue = false): fc.Arbitrary<Model> {
  const kinds = inValue ? (['typed', 'untyped'] as const) : (['typed', 'untyped', 'section', 'list'] as const);
  const property = fc.constantFrom('value', 'value', 'value', ...(depth > 0 ? kinds : [])).chain((kind) => {
    const isSection = kind === 'section' || kind === 'list';
    return fc.record({
      kind: fc.constant(kind),
      // Each property has some rule, since validateSync refuses a section that has none.
      rules: fc.array(fc.tuple(nameIn(RULES), nameIn(OPTIONS)), {
        minLength: kind === 'value' ? 1 : 0,
        maxLength: kind === 'value' ? 2 : 1,
      }),
      optional: isSection ? fc.constant(false) : fc.boolean(),
      condition: rarely(nameIn(CONDITIONS)),
      transform: isSection ? fc.constant(undefined) : rarely(nameIn(TRANSFORMS)),
      inherited: fc.boolean(),
      inner: kind === 'value' ? fc.constant({}) : models(depth - 1, !isSection),
    });
  });
  return fc.dictionary(fc.constantFrom('a', 'b', 'c'), property, { minKeys: 1, noNullPrototype: true });
}

/** A required field is always given, as a missing one is an issue with no rule at all. */
function dataFor(model: Model, inValue = false): fc.Arbitrary<Data> {
  const values = Object.entries(model).map(([key, { kind, inner }]) => {
    if (kind === 'section') return [key, dataFor(inner)];
    if (kind === 'list') return [key, fc.array(dataFor(inner), { maxLength: 2 })];
    const item = kind === 'value' ? scalar : fc.oneof(scalar, { arbitrary: dataFor(inner, true), weight: 4 });
    return [key, fc.oneof(item, item, fc.array(item, { maxLength: 2 }))];
  });
  const keys = Object.keys(model);
  // A list's item exists only through its variables, so one key is always there.
  const requiredKeys = keys.filter((key, index) => !inValue && (index === 0 || !model[key]?.optional));
  return fc.record(Object.fromEntries(values), { requiredKeys, noNullPrototype: true });
}

function classFor(model: Model, inValue = false): ConfigClass<Data> {
  class Parent {}
  class Child extends Parent {}
  for (const [key, { kind, inner, rules, optional, condition, transform, inherited }] of Object.entries(model)) {
    const isSection = kind === 'section' || kind === 'list';
    const Inner = classFor(inner, !isSection);
    const decorators: unknown[] = [
      kind === 'section' && Nested(() => Inner),
      kind === 'list' && Nested(() => Inner, { each: 'list' }),
      !isSection && !inValue && EnvVar({ type: read.json() }),
      kind !== 'value' && v.ValidateNested({ each: kind !== 'section' }),
      kind !== 'value' && kind !== 'untyped' && Type(() => Inner),
      optional && v.IsOptional(),
      condition && v.ValidateIf(CONDITIONS[condition]!),
      transform && Transform(({ value }) => TRANSFORMS[transform]!(value)),
      ...rules.map(([rule, options]) => RULES[rule]!(OPTIONS[options]!)),
    ];
    for (const decorate of decorators.filter(Boolean))
      (decorate as PropertyDecorator)((inherited ? Parent : Child).prototype, key);
  }
  return Child as ConfigClass<Data>;
}

function variablesFor(model: Model, data: Data, prefix = ''): Record<string, string> {
  const parts = Object.entries(data).flatMap<object>(([key, value]) => {
    const { kind, inner } = model[key]!;
    const name = prefix + key.toUpperCase();
    if (kind === 'section') return variablesFor(inner, value as Data, `${name}_`);
    if (kind === 'list') return (value as Data[]).map((item, index) => variablesFor(inner, item, `${name}_${index}_`));
    return { [name]: JSON.stringify(value) };
  });
  return Object.assign({}, ...parts);
}

/** The paths of the fields and sections that validateSync refuses. */
function refusedPaths(model: Model, errors: v.ValidationError[] = [], prefix = ''): string[] {
  return errors.flatMap(({ property, constraints, children }) => {
    const { kind, inner } = model[property]!;
    const path = prefix + property;
    if (kind !== 'section' && kind !== 'list') return path;
    const below =
      kind === 'section'
        ? refusedPaths(inner, children, `${path}.`)
        : (children ?? []).flatMap((item) => refusedPaths(inner, item.children, `${path}.${item.property}.`));
    return constraints ? [path, ...below] : below;
  });
}

/** A list with no items has no variable, and then neither has the item of an outer list that holds nothing else. */
function hasEmptyItem(model: Model, data: Data): boolean {
  return Object.entries(model).some(([key, { kind, inner }]) =>
    kind === 'list'
      ? (data[key] as Data[]).some(
          (item) => Object.keys(variablesFor(inner, item)).length === 0 || hasEmptyItem(inner, item),
        )
      : kind === 'section' && hasEmptyItem(inner, data[key] as Data),
  );
}

const samples = models(2).chain((model) =>
  fc.tuple(fc.constant(model), fc.array(dataFor(model), { minLength: 8, maxLength: 8 })),
);

test('a load refuses the fields that validateSync refuses, and otherwise gives what plainToInstance gives', () => {
  const counts = { loaded: 0, refused: 0, lost: 0 };
  fc.assert(
    fc.property(samples, ([model, all]) => {
      // validateSync looks through every class that ever had a rule.
      (v.getMetadataStorage()['validationMetadatas'] as Map<unknown, unknown>).clear();
      const type = classFor(model);
      for (const data of all.filter((candidate) => !hasEmptyItem(model, candidate))) {
        const theirs = plainToInstance(type, data);
        const refused = refusedPaths(model, v.validateSync(theirs, DEFAULTS));
        const { value, issues, warned } = attempt(type, { env: variablesFor(model, data) });
        // A required field that a transform made undefined gets an issue or advice, and its rules are skipped.
        if ([...issues, ...warned].some(({ message }) => message.includes('made it undefined'))) counts.lost++;
        else {
          expect(new Set(issues.map(({ path }) => path))).toEqual(new Set(refused));
          if (value) expect([reveal(value), v.validateSync(value, DEFAULTS)]).toEqual([theirs, []]);
          counts[value ? 'loaded' : 'refused']++;
        }
      }
    }),
    { seed: Number(process.env.SEED ?? 1), numRuns: 400 },
  );
  expect(Math.min(counts.loaded, counts.refused)).toBeGreaterThan(Math.max(250, counts.lost * 5));
});

test('a subclass that adds rules to a property is held to them and to those of its parent', () => {
  const rule = fc.tuple(nameIn(RULES), nameIn(OPTIONS));
  fc.assert(
    fc.property(rule, rule, fc.oneof(scalar, fc.array(scalar, { maxLength: 2 })), (first, second, b) => {
      class Parent {
        @EnvVar({ type: read.json() }) b: unknown;
      }
      class Child extends Parent {}
      RULES[first[0]]!(OPTIONS[first[1]]!)(Parent.prototype, 'b');
      RULES[second[0]]!(OPTIONS[second[1]]!)(Child.prototype, 'b');
      // validateSync drops the parent's rules from the subclass. A load drops only one that is restated.
      const judges = first[0] === second[0] ? [Child] : [Child, Parent];
      const valid = judges.every((judge) => v.validateSync(plainToInstance(judge, { b }), DEFAULTS).length === 0);
      expect(attempt(Child, { env: { B: JSON.stringify(b) } }).issues.length === 0).toBe(valid);
    }),
    { seed: 1, numRuns: 300 },
  );
});
