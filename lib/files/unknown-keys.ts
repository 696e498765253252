import type { Finding, Member, Plan, Section } from '../core/index';
import { childrenOf, type Tree } from '../formats/tree';
import { joinPath } from '../names/names';
import { NearNames } from '../names/near-names';
import { memberFor } from './member-keys';

export type UnknownKey = readonly [key: string, value: Tree, origin: string];

/**
 * The findings for the keys of a section that name no member.
 *
 * @param unset The members that a misspelt key may have been meant for.
 * @param siblings Other classes that read the same file from its top.
 */
export function unknownKeys(
  section: Section,
  keys: readonly UnknownKey[],
  unset: readonly Member[],
  siblings: readonly Plan[],
): Finding[] {
  const near = new NearNames<Member>();
  for (const member of unset) {
    near.add(member.key, member);
    if (member.kind === 'field') near.add(member.variable, member);
  }
  return keys.flatMap(([key, value, origin]): Finding | [] => {
    if (section.path === '' && (/^(?:\$schema$|x-)/.test(key) || siblings.some((other) => reads(other, key))))
      return [];
    const meant = near.find(key);
    if (!meant && isTemplate(value)) return [];
    const guess = meant ? `. Did you mean ${meant.path}?` : '';
    // In { password:abc } and { password: ab,cd } a part of the secret becomes a key with no value.
    const path = joinPath(section.path, value.kind === 'null' && !meant ? `${/^\w+:/.exec(key)?.[0] ?? ''}…` : key);
    return {
      kind: 'unknown',
      path,
      origin,
      meant: meant?.path,
      say: (show) => `${show.text(path)} (${origin}) is set, but nothing reads it${guess}`,
    };
  });
}

function reads(plan: Plan, key: string): boolean {
  return Boolean(memberFor(plan, key) ?? memberFor(plan, key.split('.', 1)[0] as string));
}

/** Whether all of it is read elsewhere, through YAML aliases. */
function isTemplate(tree: Tree): boolean {
  const children = childrenOf(tree);
  return tree.aliased ?? (children.length > 0 && children.every(isTemplate));
}
