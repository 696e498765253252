import type { Collection, Member } from '../declare/plan';
import { asAdvice, type Finding } from '../issues/finding';
import type { Layer } from '../sources/layer';
import { entriesFor, hasValue, type PlanAndLayers } from '../sources/lookup';

const MAX_NAMED = 3;

/** Advises when a list that several config files give holds something that its last file does not have. */
export function mergeAdvice(list: Collection, input: PlanAndLayers): Finding | undefined {
  const files = input.layers.filter(({ kind, items }) => kind === 'config file' && items?.has(list.prefix));
  const last = files.pop();
  if (list.nested.options.merge || !last || files.length === 0) return undefined;
  const kept = keptFrom(files, last, list, input);
  if (kept.length === 0) return undefined;
  const named = kept.slice(0, MAX_NAMED).join(', ') + (kept.length > MAX_NAMED ? ' and more' : '');
  const finding: Finding = {
    kind: 'source',
    path: list.path,
    origin: last.name,
    say: (show) =>
      `${show.text(list.path)} (${last.name}) is merged item by item with an earlier list, and so keeps ${show.text(named)}. Give its @Nested merge: 'replace' to take the last list alone, or merge: 'items' to keep them`,
  };
  return asAdvice(finding, { ignore: list.path });
}

/** The paths of the items and the values that only the earlier files give, with their origins. */
function keptFrom(earlier: readonly Layer[], last: Layer, list: Collection, input: PlanAndLayers): string[] {
  function inItems(collection: Collection): string[] {
    const { prefix } = collection;
    const keys = new Map<string, readonly [key: string, file: Layer]>();
    for (const file of earlier) for (const [part, key] of file.items?.get(prefix) ?? []) keys.set(part, [key, file]);
    return [...keys].flatMap(([part, [key, file]]) => {
      const item = collection.item(part, key);
      return last.items?.get(prefix)?.has(part) ? inMember(item) : `${item.path} (${file.name})`;
    });
  }

  function inMember(member: Member): string[] {
    if (member.kind === 'section') return member.members.flatMap(inMember);
    if (member.kind !== 'field') {
      const advisesItself = member.kind === 'list' && !member.nested.options.merge && last.items?.has(member.prefix);
      return advisesItself ? [] : inItems(member);
    }
    const [winner] = member.shared ? [] : entriesFor(member, input);
    const isKept = winner && hasValue(winner.entry) && earlier.includes(input.layers[winner.level] as Layer);
    return isKept ? [`${member.path} (${winner.entry.origin})`] : [];
  }

  return inItems(list);
}
