// Other libraries set a plain list item by item, a section as one JSON value, or a property that has no decorator.
// Here such a name is not read.

import { listOf } from '../../messages/lines';
import { variableName } from '../../names/names';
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
  const undecorated = new Map<string, { place: string; value: unknown }>();
  for (const result of results) {
    if (result.kind === 'section' && result.instance) {
      const { prefix, shape } = result.member;
      for (const key of shape.undecorated)
        undecorated.set(prefix + variableName(key), {
          place: `${shape.type.name}.${key}`,
          value: result.instance[key],
        });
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

  function asProperty(name: string, text: string): WrongForm | undefined {
    const found = undecorated.get(name);
    if (!found) return undefined;
    // Its initialiser may read process.env by itself.
    const { place, value } = found;
    if (['string', 'number', 'boolean'].includes(typeof value) && String(value) === text) return undefined;
    return { fix: `. To load it into ${place}, give that property @EnvVar()`, target: undefined };
  }

  return (name, text) => asItem(name) ?? asWhole(name, text) ?? asProperty(name, text);
}

function withoutSeparator(prefix: string): string {
  let end = prefix.length;
  while (end > 0 && '_.-:'.includes(prefix.charAt(end - 1))) end--;
  return prefix.slice(0, end);
}
