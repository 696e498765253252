import type { Field, Plan } from '../../core/index';
import { fieldSummary } from '../../describe/index';
import { toJson } from '../terminal/json';
import { escapePattern, valuePattern } from './value-pattern';
import { NOTICE, sampleName, variablesOf, type Variable } from './variables';

/** A draft-07 schema of the variables as text. It accepts every environment that the loader does. */
export function jsonSchema(plan: Plan): string {
  const variables = variablesOf(plan);
  const schemas = new Map<string, object>(variables.map((variable) => [variable.name, schemaOf(variable, plan)]));
  for (const { name, field, allNames } of variables) {
    for (const other of allNames) if (!schemas.has(other)) schemas.set(other, otherNameSchema(other, name, field));
  }
  const isTemplate = ([name]: [string, object]): boolean => name !== sampleName(name);
  // Where two patterns or a pattern and a name overlap, only the loader knows which field reads it.
  const namePattern = namePatterns(plan);
  const templates = [...schemas].filter(isTemplate).flatMap(([name, schema]) => {
    const pattern = namePattern(name);
    const overlaps = (other: string): boolean =>
      new RegExp(pattern).test(sampleName(other)) || new RegExp(namePattern(other)).test(sampleName(name));
    return [...schemas.keys()].some((other) => other !== name && overlaps(other)) ? [] : [[pattern, schema] as const];
  });
  const needed = variables.filter(({ need }) => need === 'always');
  const required = needed.filter(({ allNames }) => allNames.length === 1).map(({ name }) => name);
  const alternatives = needed
    .filter(({ allNames }) => allNames.length > 1)
    .map(({ field, allNames }) => ({
      anyOf: allNames.map((name) => ({ required: [name], properties: { [name]: filledText(field) } })),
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
  const { field, need, defaultText, allNames, help, choices } = variable;
  const { example } = field.options;
  const mustBeFilled = need === 'always' && allNames.length === 1;
  const judged = isAlwaysJudged(variable, plan);
  const pattern = judged ? valuePattern(field.reader) : undefined;
  const { minLength, maxLength } = (judged && field.reader.spec.bounds) || {};
  // Empty text is unset, and so is not too short.
  const least = mustBeFilled || field.options.allowEmpty ? { minLength } : { anyOf: [{ maxLength: 0 }, { minLength }] };
  return {
    ...(mustBeFilled ? filledText(field) : { type: 'string' }),
    ...(minLength && least),
    maxLength: Number.isFinite(maxLength) ? maxLength : undefined,
    description: [help, `(${[fieldSummary(variable), ...variable.demands].join('. ')})`].filter(Boolean).join(' '),
    pattern: pattern && `^\\s*(?:${pattern})${mustBeFilled ? '' : '?'}\\s*$`,
    default: defaultText,
    ...(field.secret ? { writeOnly: true } : { examples: choices ?? (example ? [example] : undefined) }),
  };
}

/** Whether a text that the reader refuses always fails the load. */
function isAlwaysJudged({ field, need, group }: Variable, plan: Plan): boolean {
  if (field.lenient && need !== 'always') return false;
  if (field.secret && plan.shape.options.resolvers?.length) return false;
  // Nothing reads the variables of a section that is switched off, nor a shared one for a section that is not there.
  return group.switches.length === 0 && !(group.mayBeAbsent && field.shared);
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

/** A key with the separator in it could be a shorter key and another field, so only a key without one is matched. */
function namePatterns(plan: Plan): (name: string) => string {
  const keys = new Map<string, string>();
  function collect({ collections }: Plan): void {
    for (const { prefix, separator, template } of collections) {
      const other = `[^${escapePattern(separator).replaceAll('-', '\\-')}]`;
      keys.set(prefix, separator === '__' ? `${other}+(?:_${other}+)*` : `${other}{1,128}`);
      collect(template);
    }
  }
  collect(plan);
  return (name) => {
    const pattern = name.replace(/<N>|<KEY>|./gs, (part, at: number) => {
      if (part === '<N>') return '(?:0|[1-9][0-9]*)';
      return (part === '<KEY>' && keys.get(name.slice(0, at))) || escapePattern(part);
    });
    return `^${pattern}$`;
  };
}
