import { escapeControls } from '../../messages/lines';
import { variableName } from '../../names/names';
import type { DraftField } from './draft-fields';
import { groupFields, type Group } from './group-fields';
import { wordsOf } from './words';

const ROOT = 'AppConfig';
const WIDTH = 120;
const RESERVED = [...Object.getOwnPropertyNames(Object.prototype), 'toJSON', 'then'];

/** Every type is spelled out, so the class works under any compiler and either kind of decorators. */
export function classSource(fields: readonly DraftField[]): string {
  const root = groupFields(fields);
  const classNames = new Set([ROOT]);
  const sections: string[] = [];

  function membersOf({ prefix, members }: Group, path: string): string[] {
    const taken = new Set(RESERVED);
    const fieldNames = new Set(
      members.flatMap((one) => ('name' in one ? camelCase(one.name.slice(prefix.length)) : [])),
    );
    return members.map((member) => {
      if ('name' in member) return fieldSource(member, prefix, taken);
      const own = member.prefix.slice(prefix.length);
      const word = camelCase(own);
      const property = claim(fieldNames.has(word) ? `${word}Settings` : word, taken);
      const stem = path + word.charAt(0).toUpperCase() + word.slice(1);
      const className = claim(`${stem}Config` === ROOT ? `${stem}Section` : `${stem}Config`, classNames);
      sections.push(classOf(className, membersOf(member, stem)));
      return `  @Nested(() => ${className}, { prefix: ${literal(own)} })\n  ${property}!: ${className};`;
    });
  }

  const rootClass = classOf(ROOT, membersOf(root, ''));
  const imports = [
    ...(root.prefix ? ['Config'] : []),
    'EnvVar',
    ...(sections.length > 0 ? ['Nested'] : []),
    ...(fields.some(({ secret }) => secret) ? ['Secret'] : []),
    ...(fields.some(({ type }) => type.reader.startsWith('read.')) ? ['read'] : []),
  ];
  const head = [
    '// A first draft: types and secrets are guesses. A variable that had a value is required.',
    '// Add @Default(value) where one value suits every deployment.',
    `import { ${imports.join(', ')} } from 'envclass';\n`,
  ];
  const decorator = root.prefix && `@Config({ prefix: ${literal(root.prefix)} })\n`;
  return [head.join('\n'), ...sections, decorator + rootClass].join('\n');
}

function classOf(name: string, members: readonly string[]): string {
  return `export class ${name} {\n${members.join('\n\n')}\n}\n`;
}

function fieldSource(field: DraftField, prefix: string, taken: Set<string>): string {
  const { type, help, example, optional } = field;
  const name = field.name.slice(prefix.length);
  const property = claim(camelCase(name), taken);
  const options = [
    `type: ${type.reader}`,
    ...(optional ? ['optional: true'] : []),
    ...(help === undefined ? [] : [`help: ${literal(help)}`]),
    ...(example === undefined ? [] : [`example: ${literal(example)}`]),
  ];
  const start = `  @EnvVar(${variableName(property) === name ? '' : `${literal(name)}, `}{`;
  const oneLine = `${start} ${options.join(', ')} })`;
  return [
    ...(oneLine.length <= WIDTH ? [oneLine] : [start, ...options.map((option) => `    ${option},`), '  })']),
    ...(field.secret ? ['  @Secret()'] : []),
    `  ${property}${optional ? '?' : '!'}: ${type.property};${type.note ? ` // ${type.note}` : ''}`,
  ].join('\n');
}

function camelCase(name: string): string {
  const words = wordsOf(name).map((word) => word.toLowerCase().replace(/[^a-z\d]/g, ''));
  const joined = words
    .map((word, index) => (index === 0 ? word : word.charAt(0).toUpperCase() + word.slice(1)))
    .join('');
  return /^[a-z]/i.test(joined) ? joined : `value${joined}`;
}

function claim(wanted: string, taken: Set<string>): string {
  let name = wanted;
  for (let number = 2; taken.has(name); number++) name = `${wanted}${number}`;
  taken.add(name);
  return name;
}

/** In the quotes that need no escape, as Prettier would choose. */
function literal(text: string): string {
  const quote = text.split("'").length > text.split('"').length ? '"' : "'";
  return quote + escapeControls(text.replaceAll('\\', '\\\\').replaceAll(quote, `\\${quote}`)) + quote;
}
