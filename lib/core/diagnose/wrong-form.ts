// Other libraries set a plain list item by item, a section as one JSON value, or a property that has no decorator.
// Here such a name is not read.

import { listOf } from '../../messages/lines';
import { variableName } from '../../names/names';
import { lineage } from '../declare/metadata';
import type { ConfigClass } from '../declare/options';
import type { Field, Section } from '../declare/plan';
import type { Result } from '../load/result';
import { fieldsOf, isAbsent, type UnsetVariable } from './unset-variables';

const MAX_NAMES = 3;

export interface WrongForm {
  /** Follows "… is set, but nothing reads it". */
  readonly fix: string;
  /** The variable that it leaves without a value. */
  readonly target: UnsetVariable | undefined;
}

/** The function that it gives is asked about a name that nothing reads. */
export function wrongFormFinder(
  results: readonly Result[],
  unset: readonly UnsetVariable[],
): (name: string, text: string) => WrongForm | undefined {
  const lists = new Map<string, Field>();
  const sections = new Map<string, { section: Section; absent: boolean }>();
  const undecorated = new Map<string, { type: ConfigClass; key: string }>();
  for (const result of results) {
    if (result.kind === 'section' && result.instance) {
      const { prefix, shape } = result.member;
      for (const key of shape.undecorated) undecorated.set(prefix + variableName(key), { type: shape.type, key });
    }
    if (result.kind === 'field' && result.member.reader.spec.kind === 'list')
      lists.set(result.member.variable, result.member);
    else if (result.kind === 'section' && result.member.prefix && (result.instance || isAbsent(result)))
      sections.set(withoutSeparator(result.member.prefix), { section: result.member, absent: isAbsent(result) });
  }

  function asItem(name: string): WrongForm | undefined {
    const list = lists.size > 0 ? lists.get(name.replace(/(?:__?|\.)\d+$|\[\d+\]$/, '')) : undefined;
    if (!list) return undefined;
    const fix = `. Give all the items in ${list.variable}, as ${list.reader.expects}`;
    return { fix, target: unset.find(({ field }) => field === list) };
  }

  function asWhole(name: string, text: string): WrongForm | undefined {
    const found = sections.get(name);
    // Beside REDIS_HOST, a REDIS that is not JSON may be for another program.
    if (!found || !(text.trimStart().startsWith('{') || (found.absent && text.includes('://')))) return undefined;
    const fields = fieldsOf(found.section);
    const names = listOf(
      fields.map(({ variable }) => variable),
      MAX_NAMES,
    );
    const target = unset.find(({ field, issue }) => issue && fields.includes(field));
    return names ? { fix: `. Give each field its own variable: ${names}`, target } : undefined;
  }

  function asProperty(name: string): WrongForm | undefined {
    const found = undecorated.get(name);
    if (!found || lineage(found.type).some((type) => readsByItself(type, name))) return undefined;
    return {
      fix: `. To load it into ${found.type.name}.${found.key}, give that property @EnvVar()`,
      target: undefined,
    };
  }

  return (name, text) => asItem(name) ?? asWhole(name, text) ?? asProperty(name);
}

function withoutSeparator(prefix: string): string {
  let end = prefix.length;
  while (end > 0 && '_.-:'.includes(prefix.charAt(end - 1))) end--;
  return prefix.slice(0, end);
}

/** Whether the class's source has `env.NAME` or `env['NAME']`, as an initialiser that reads `process.env` does. */
function readsByItself(type: ConfigClass, name: string): boolean {
  const words = String(type).split(/\W+/);
  return words.some((word, index) => word === name && words[index - 1] === 'env');
}
