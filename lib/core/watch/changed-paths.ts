import { mapPlainData } from '../../data/plain-data';
import { declarationOf, pathOf, type SectionState } from '../resolve/state';

interface Setting {
  readonly value: unknown;
  readonly text?: string | undefined;
}

const ABSENT: Setting = { value: undefined };

/** The paths whose values differ between two loads: in the order of declaration, then those that are gone. */
export function changedPaths(before: SectionState, after: SectionState): string[] {
  const old = settingsOf(before);
  const fresh = settingsOf(after);
  const paths = [...new Set([...fresh.keys(), ...old.keys()])].filter(
    (path) => !isSame(old.get(path) ?? ABSENT, fresh.get(path) ?? ABSENT),
  );
  // A section that came or went is named only when no field in it tells of that.
  const parents = new Set(paths.flatMap((path) => [...path.matchAll(/\./g)].map(({ index }) => path.slice(0, index))));
  return paths.filter((path) => !parents.has(path));
}

function settingsOf(root: SectionState): Map<string, Setting> {
  const settings = new Map<string, Setting>();
  function visit({ instance, members }: SectionState): void {
    for (const member of members) {
      const value = instance?.[declarationOf(member).key];
      settings.set(pathOf(member), member.kind === 'field' ? { value, text: member.text } : { value: value && true });
      if (member.kind === 'section') visit(member);
      if (member.kind !== 'collection') continue;
      for (const item of member.members) {
        settings.set(pathOf(item), { value: true });
        visit(item);
      }
    }
  }
  visit(root);
  return settings;
}

function isSame(before: Setting, after: Setting): boolean {
  const { isDeepStrictEqual } = process.getBuiltinModule('node:util');
  return isDeepStrictEqual(before.value, after.value) && (before.text === after.text || !mayHideState(after.value));
}

/** Two objects of a user's class look equal when they differ only in `#private` fields. */
function mayHideState(value: unknown): boolean {
  const { types } = process.getBuiltinModule('node:util');
  let found = false;
  mapPlainData(value, (item) => {
    found ||= typeof item === 'object' && item !== null && !types.isDate(item) && !types.isUint8Array(item);
  });
  return found;
}
