import type { Plan } from '../core/declare/plan';
import { escapeControls, wrap } from '../messages/lines';
import { byGroup, fieldDetails, type FieldDetail, type Group } from './fields';

const WIDTH = 80;
const MAX_NAME_WIDTH = 30;
/** What is true of more variables than this, and of all, is said once. */
const SCREENFUL = 20;

/** What `configHelp` gives. */
export function helpText(plan: Plan): string {
  const { header, description, footer } = plan.shape.options;
  const all = fieldDetails(plan);
  const filesOnce = all.length > SCREENFUL && all.every(({ field }) => field.fromFile);
  const details = filesOnce ? all.map((detail) => ({ ...detail, fileNames: [] })) : all;
  const blocks = byGroup(details, plan).map(([group, members]) => {
    const about = group.section !== plan && group.section.shape.options.description;
    const heading = wrap(`${group.section === plan ? 'Variables' : groupTitle(group)}:`, WIDTH);
    return [...heading, ...(about ? [...indented(wrap(about, WIDTH - 2), 2), ''] : []), ...rowsOf(members)].join('\n');
  });
  const remarks = [
    stageRemark(plan),
    filesOnce && 'For any variable NAME, NAME_FILE may name a file that holds the value.',
    details.some(isLenient) && 'A bad value in a lenient variable is a warning, and counts as unset.',
  ];
  const paragraph = (text: string | undefined): string[] => (text ? [wrap(text, WIDTH).join('\n')] : []);
  const ending = [remarks.filter(Boolean).join('\n'), footer];
  return [...[header, description].flatMap(paragraph), ...blocks, ...ending.flatMap(paragraph)].join('\n\n');
}

/** Says which variable is the stage, if that is not `NODE_ENV`. */
export function stageRemark({ stageVariable }: Plan): string | undefined {
  if (stageVariable === 'NODE_ENV') return undefined;
  return `The variable ${stageVariable} names the stage, such as development or production.`;
}

/** Such as `Object storage (storage.s3), only when DRIVER is s3`. */
export function groupTitle({ section: { path, shape }, terms }: Group): string {
  const { header } = shape.options;
  const name = path.replace(/\.<(?:n|key)>$/, '');
  return [header ? `${header} (${name})` : name, ...terms].join(', ');
}

/** Such as `integer, from 1 to 100, secret`. */
export function fieldType(detail: FieldDetail): string {
  const marks = [...(detail.field.secret ? ['secret'] : []), ...(isLenient(detail) ? ['lenient'] : [])];
  return escapeControls([detail.type, ...detail.bounds, ...marks].join(', '));
}

/** Such as `port, default: 3000`. */
export function fieldSummary(detail: FieldDetail): string {
  const { need, defaults } = detail;
  const shown = defaults.map(({ text, in: stages }) => {
    const visible = escapeControls(/^$|^ | $/.test(text) ? `"${text}"` : text);
    return `default${stages ? ` in ${stages.join(' and ')}` : ''}: ${visible}`;
  });
  const needs = {
    always: 'required',
    never: 'optional',
    conditional: 'required in some cases',
    'by-stage': 'otherwise required',
    'with-section': 'required with its section',
  };
  return [fieldType(detail), ...shown, ...(defaults.some((one) => !one.in) ? [] : [needs[need]])].join(', ');
}

/** When a field is needed, what it takes, its example and its other names, a sentence each. */
export function fieldNotes({ field, neededWhen, choices, demands, fileNames }: FieldDetail): string[] {
  const { options, names, deprecatedNames, secret } = field;
  const aliases = names.slice(1).filter((name) => !deprecatedNames.includes(name));
  // Every secret has its file, so that goes without saying.
  const files = secret ? [] : fileNames.filter((name) => name === `${field.variable}_FILE`);
  const list = (label: string, items: readonly string[] = []): string[] =>
    items.length > 0 ? [`${label}: ${items.join(', ')}`] : [];
  return [
    ...(neededWhen ? [`Required ${neededWhen}`] : []),
    ...list('Choices', choices),
    ...demands,
    ...list('Example', options.example === undefined || secret ? [] : [options.example]),
    ...list('Also read from', aliases),
    ...list('Or from the file that this names', files),
    ...list('Deprecated names', deprecatedNames),
  ].map(escapeControls);
}

/** With nothing to fall back on, a bad value stays a problem. */
function isLenient({ field, defaults }: FieldDetail): boolean {
  return field.lenient && (field.optional || defaults.length > 0);
}

/** Each section has its own columns, so that one long name does not narrow the whole text. */
function rowsOf(details: readonly FieldDetail[]): string[] {
  const nameWidth = details.reduce(
    (widest, { field: { variable } }) =>
      variable.length > MAX_NAME_WIDTH ? widest : Math.max(widest, variable.length),
    0,
  );
  const indent = nameWidth + 4;
  return details.flatMap((detail) => {
    const { variable } = detail.field;
    const texts = [fieldSummary(detail), ...(detail.help ? [detail.help] : []), ...fieldNotes(detail)];
    // A word that is too long for the column, as a URL may be, reaches to the left.
    const lines = texts
      .flatMap((text) => wrap(text, WIDTH - indent))
      .flatMap((line) => indented([line], Math.max(4, Math.min(indent, WIDTH - line.length))));
    const [first = '', ...rest] = lines;
    const name = `  ${variable}`;
    return first.startsWith(' '.repeat(name.length + 2))
      ? [name + first.slice(name.length), ...rest]
      : [name, ...lines];
  });
}

function indented(lines: readonly string[], indent: number): string[] {
  return lines.map((line) => line && ' '.repeat(indent) + line);
}
