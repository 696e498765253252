import { escapeControls } from '../../text/escape-controls';
import { variableName } from '../../text/variable-name';
import type { DraftField } from './draft-fields';
import { wordsOf } from './words';

const ROOT = 'AppConfig';
const WIDTH = 120;
/** First words that variables share without belonging together. */
const NOT_A_SECTION = /^(?:ALLOW|ALLOWED|DEFAULT|DISABLE|ENABLE|HAS|IS|MAX|MIN|NO|NODE|SKIP|USE)_$/;
const RESERVED = [...Object.getOwnPropertyNames(Object.prototype), 'toJSON', 'then'];

/** Every type is spelled out, so the class works under any compiler and either kind of decorators. */
export function classSource(fields: readonly DraftField[]): string {
  const groups = new Map<string, DraftField[]>();
  for (const field of fields) {
    const prefix = /^[A-Za-z][A-Za-z\d]*_+(?=[A-Za-z])/.exec(field.name)?.[0] ?? '';
    const key = prefix === '' || NOT_A_SECTION.test(prefix) ? `=${field.name}` : prefix;
    const group = groups.get(key);
    if (group) group.push(field);
    else groups.set(key, [field]);
  }

  const classNames = new Set([ROOT]);
  const properties = new Set(RESERVED);
  const sections: string[] = [];
  const members = [...groups].map(([prefix, group]) => {
    if (group.length === 1) return fieldSource(group[0] as DraftField, '', properties);
    const property = claim(camelCase(prefix), properties);
    const stem = property.charAt(0).toUpperCase() + property.slice(1);
    const className = claim(`${stem}Config` === ROOT ? `${stem}Section` : `${stem}Config`, classNames);
    const inner = new Set(RESERVED);
    sections.push(
      classOf(
        className,
        group.map((field) => fieldSource(field, prefix, inner)),
      ),
    );
    return `  @Nested(() => ${className}, { prefix: ${literal(prefix)} })\n  ${property}!: ${className};`;
  });

  const imports = [
    'EnvVar',
    ...(sections.length > 0 ? ['Nested'] : []),
    ...(fields.some(({ secret }) => secret) ? ['Secret'] : []),
    ...(fields.some(({ type }) => type.reader.startsWith('read.')) ? ['read'] : []),
  ];
  const head = [
    '// A first draft: types and secrets are guesses. A variable that had a value is required, with',
    '// that value as its example. Add @Default(value) where one value suits every deployment.',
    `import { ${imports.join(', ')} } from 'envclass';\n`,
  ];
  return [head.join('\n'), ...sections, classOf(ROOT, members)].join('\n');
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
    `  ${property}${optional ? '?' : '!'}: ${type.property};`,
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
