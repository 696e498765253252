import type { MemberResult } from '../core/report/outcome';
import { mapPlainData } from '../formats/plain-data';

interface Setting {
  readonly value: unknown;
  readonly text?: string | undefined;
}

const ABSENT: Setting = { value: undefined };

/** The paths whose values differ between two loads: in the order of declaration, then those that are gone. */
export function changedPaths(before: readonly MemberResult[], after: readonly MemberResult[]): string[] {
  const old = settingsOf(before);
  const fresh = settingsOf(after);
  const paths = [...new Set([...fresh.keys(), ...old.keys()])].filter(
    (path) => !isSame(old.get(path) ?? ABSENT, fresh.get(path) ?? ABSENT),
  );
  // A section that came or went is named only when no field in it tells of that.
  const parents = new Set(paths.flatMap((path) => [...path.matchAll(/\./g)].map(({ index }) => path.slice(0, index))));
  return paths.filter((path) => !parents.has(path));
}

/** Of a section or a collection, only its presence counts. Its members speak for the rest. */
function settingsOf(results: readonly MemberResult[]): Map<string, Setting> {
  const settings = new Map<string, Setting>();
  for (const { member, is, value, text } of results) {
    const held = is === 'value' ? value : undefined;
    settings.set(member.path, member.kind === 'field' ? { value: held, text } : { value: held && true });
  }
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
