import type { Plan } from '../../core/index';
import { byGroup, fieldNotes, fieldType, groupTitle, stageRemark } from '../../describe/index';
import { escapeControls } from '../../messages/lines';
import { variablesOf, type Variable } from './variables';

export const START = '<!-- envclass:start -->';
export const END = '<!-- envclass:end -->';

const REQUIRED: Record<Variable['need'], string> = {
  always: 'yes',
  never: 'no',
  conditional: 'in some cases',
  'by-stage': 'without a default',
  'with-section': 'with its section',
};

/** A table for each section, between markers. Prettier is told to leave them, or `--check` would call them stale. */
export function markdown(plan: Plan): string {
  const header = ['Variable', 'Type', 'Required', 'Default', 'Description'];
  const blocks = byGroup(variablesOf(plan), plan).flatMap(([group, variables]) => {
    const rows = [header, header.map(() => '---'), ...variables.map(cellsOf)];
    const table = rows.map((cells) => `| ${cells.join(' | ')} |`).join('\n');
    if (group.section === plan) return table;
    const about = group.section.shape.options.description?.trim();
    return [`### ${prose(groupTitle(group))}`, ...(about ? [prose(about)] : []), table];
  });
  const body =
    blocks.length === 1
      ? [`<!-- prettier-ignore -->\n${blocks.join()}`]
      : ['<!-- prettier-ignore-start -->', ...blocks, '<!-- prettier-ignore-end -->'];
  const stage = stageRemark(plan);
  return `${[START, ...body, ...(stage ? [prose(stage)] : []), END].join('\n\n')}\n`;
}

function cellsOf(variable: Variable): string[] {
  const { name, help = '', need } = variable;
  const defaults = variable.defaults.map(({ text, exact, in: stages }) => {
    const shown = exact ? code(text === '' ? '""' : text) : plain(text);
    return stages ? `${shown} in ${plain(stages.join(' and '))}` : shown;
  });
  const description = [help.trim(), ...fieldNotes(variable)].filter(Boolean).map(plain);
  const type = plain(fieldType(variable));
  return [code(name), type, REQUIRED[need], defaults.join('<br>'), description.join('<br>')];
}

/** An `_` inside a word means nothing to Markdown, so names stay readable. */
function plain(text: string): string {
  return text
    .split(/\r?\n/)
    .map((line) => escapeControls(line).replace(/[\\`*[\]<>|&~${}]|(?<![a-z\d])_|_(?![a-z\d])/gi, '\\$&'))
    .join('<br>');
}

/** Outside a table, a line's first characters can make it a heading or a list. */
function prose(text: string): string {
  return plain(text).replace(/#|^[+-]|(?<=^\d+)[.)]/g, '\\$&');
}

function code(text: string): string {
  const shown = escapeControls(text);
  // Renderers disagree on a backslash before a pipe in a code span.
  if (shown.includes('\\|')) return plain(shown);
  const longest = (shown.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  const fence = '`'.repeat(longest + 1);
  const space = /^[` ]|[` ]$/.test(shown) && shown.trim() !== '' ? ' ' : '';
  return `${fence}${space}${shown.replaceAll('|', '\\|')}${space}${fence}`;
}
