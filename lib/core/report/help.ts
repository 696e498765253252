import { escapeControls } from '../../text/escape-controls';
import { wrap } from '../../text/wrap';
import type { ConfigClass, NamingOptions } from '../declare/options';
import { planOf } from '../declare/plan-of';
import { fieldDetails, type FieldDetail } from './describe';

const WIDTH = 80;
const MAX_NAME_WIDTH = 30;

const NEEDS: Record<FieldDetail['need'], string> = {
  always: 'required',
  never: 'optional',
  conditional: 'required in some cases',
  'by-stage': 'otherwise required',
  'with-section': 'required with its section',
};

/** The help text, 80 columns wide: header, description, every variable, footer. It reads no source. */
export function configHelp(type: ConfigClass, options?: NamingOptions): string {
  const plan = planOf(type, options);
  const { header, description, footer } = plan.shape.options;
  const details = fieldDetails(plan);
  const nameWidth = details.reduce(
    (widest, { field: { variable } }) =>
      variable.length > MAX_NAME_WIDTH ? widest : Math.max(widest, variable.length),
    0,
  );
  const indent = ' '.repeat(nameWidth + 4);
  const rows = details.map((detail) => {
    const { variable, options: declared } = detail.field;
    const lines = [fieldSummary(detail), ...(declared.help ? [declared.help] : []), ...fieldNotes(detail)];
    const body = lines.flatMap((line) => wrap(line, WIDTH - indent.length)).join(`\n${indent}`);
    return `  ${variable.length > nameWidth ? `${variable}\n${indent}` : variable.padEnd(nameWidth + 2)}${body}`;
  });
  const paragraph = (text: string | undefined): string[] => (text ? [wrap(text, WIDTH).join('\n')] : []);
  return [...paragraph(header), ...paragraph(description), `Variables:\n${rows.join('\n')}`, ...paragraph(footer)].join(
    '\n\n',
  );
}

/** Such as `port, default: 3000`. */
export function fieldSummary({ field, need, defaults }: FieldDetail): string {
  const shown = defaults.map(({ text, in: stages }) => {
    return `default${stages ? ` in ${stages.join(' and ')}` : ''}: ${text === '' ? '""' : escapeControls(text)}`;
  });
  const needs = defaults.some((detail) => !detail.in) ? [] : [NEEDS[need]];
  return [field.reader.name, ...(field.secret ? ['secret'] : []), ...shown, ...needs].join(', ');
}

/** The choices, the example and the other names of a field, a sentence each. */
export function fieldNotes({ field }: FieldDetail): string[] {
  const { reader, options, names, deprecatedNames, secret } = field;
  const aliases = names.slice(1).filter((name) => !deprecatedNames.includes(name));
  const notes: [string, readonly string[] | undefined][] = [
    ['Choices', reader.choices],
    ['Example', options.example === undefined || secret ? [] : [options.example]],
    ['Also read from', aliases],
    ['Deprecated names', deprecatedNames],
  ];
  return notes.flatMap(([label, items]) => (items?.length ? `${label}: ${escapeControls(items.join(', '))}` : []));
}
