import { fieldSummary, type Field, type Plan } from '../../core/index';
import { toJson } from '../terminal/json';
import { escapePattern, valuePattern } from './value-pattern';
import { NOTICE, sampleName, variablesOf, type Variable } from './variables';

/** A draft-07 schema of the variables as text. It accepts every environment that the loader does. */
export function jsonSchema(plan: Plan): string {
  const variables = variablesOf(plan);
  const schemas = new Map<string, object>(variables.map((variable) => [variable.name, schemaOf(variable, plan)]));
  for (const { name, field } of variables) {
    for (const other of namesOf(field, plan)) {
      if (!schemas.has(other)) schemas.set(other, otherNameSchema(other, name, field));
    }
  }
  const isTemplate = ([name]: [string, object]): boolean => name !== sampleName(name);
  // Where two patterns or a pattern and a name overlap, only the loader knows which field reads it.
  const templates = [...schemas].filter(isTemplate).flatMap(([name, schema]) => {
    const pattern = namePattern(name);
    const overlaps = (other: string): boolean =>
      new RegExp(pattern).test(sampleName(other)) || new RegExp(namePattern(other)).test(sampleName(name));
    return [...schemas.keys()].some((other) => other !== name && overlaps(other)) ? [] : [[pattern, schema] as const];
  });
  const needed = variables
    .filter(({ need }) => need === 'always')
    .map(({ field }) => ({ field, names: namesOf(field, plan) }));
  const required = needed.filter(({ names }) => names.length === 1).map(({ field }) => field.variable);
  const alternatives = needed
    .filter(({ names }) => names.length > 1)
    .map(({ field, names }) => ({
      anyOf: names.map((name) => ({ required: [name], properties: { [name]: filledText(field) } })),
    }));
  const { header = plan.shape.type.name, description } = plan.shape.options;
  return toJson({
    $schema: 'http://json-schema.org/draft-07/schema#',
    $comment: NOTICE,
    title: header,
    description,
    type: 'object',
    properties: Object.fromEntries([...schemas].filter((entry) => !isTemplate(entry))),
    ...(templates.length > 0 && { patternProperties: Object.fromEntries(templates) }),
    ...(required.length > 0 && { required }),
    ...(alternatives.length > 0 && { allOf: alternatives }),
  });
}

function schemaOf(variable: Variable, plan: Plan): object {
  const { field, need, defaultText, inOptional } = variable;
  const { example } = field.options;
  const mustBeFilled = need === 'always' && namesOf(field, plan).length === 1;
  // Nothing reads a shared variable for a section that is not there.
  const pattern = inOptional && field.shared ? undefined : valuePattern(field.reader);
  return {
    ...(mustBeFilled ? filledText(field) : { type: 'string' }),
    description: [field.options.help, `(${fieldSummary(variable)})`].filter(Boolean).join(' '),
    pattern: pattern && `^\\s*(?:${pattern})${mustBeFilled ? '' : '?'}\\s*$`,
    default: defaultText,
    ...(field.secret ? { writeOnly: true } : { examples: field.reader.choices ?? (example ? [example] : undefined) }),
  };
}

/** It has no pattern, because the loader does not read a name that an earlier one hides. */
function otherNameSchema(name: string, variable: string, field: Field): object {
  if (!field.names.includes(name)) return { type: 'string', description: `A file that holds ${variable}` };
  const kind = field.deprecatedNames.includes(name) ? 'A deprecated' : 'Another';
  return { type: 'string', description: `${kind} name for ${variable}`, ...(field.secret && { writeOnly: true }) };
}

function filledText(field: Field): object {
  return { type: 'string', ...(!field.options.allowEmpty && { minLength: 1 }) };
}

function namesOf(field: Field, plan: Plan): string[] {
  const files = field.secret ? field.names.map((name) => `${name}_FILE`) : [];
  return [...field.names, ...files.filter((name) => !plan.byName.get(name)?.names.includes(name))];
}

/** A key with `_` in it could be a shorter key and another field, so only a key of one word is matched. */
function namePattern(name: string): string {
  return `^${escapePattern(name).replaceAll('<N>', '(?:0|[1-9][0-9]*)').replaceAll('<KEY>', '[^_]{1,128}')}$`;
}
