import type { Plan } from '../../core/index';
import { stageRemark } from '../../describe/index';
import { comment, commentsFor, isSet, NOTICE, sampleName, variablesOf } from './variables';

const ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** A commented .env.example. */
export function example(plan: Plan): string {
  const { header, description, footer } = plan.shape.options;
  const paragraph = (text: string | undefined): string[][] => (text ? [comment(text)] : []);
  const blocks = variablesOf(plan).map((variable) => [
    ...commentsFor(variable),
    `${isSet(variable) ? '' : '# '}${sampleName(variable.name)}=${quote(variable.defaultText ?? '')}`,
  ]);
  const all = [...[NOTICE, header, description, stageRemark(plan)].flatMap(paragraph), ...blocks, ...paragraph(footer)];
  return all.map((lines) => `${lines.join('\n')}\n`).join('\n');
}

/** Single quotes where they will do, since other tools read them as we do. */
function quote(text: string): string {
  if (/^[\w./:@,+=%-]*$/.test(text)) return text;
  if (!/['\n\r\t]/.test(text)) return `'${text}'`;
  return `"${text.replace(/["\\$\n\r\t]/g, (char) => ESCAPES[char] ?? `\\${char}`)}"`;
}
