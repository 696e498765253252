import {
  mapLayer,
  NOT_UTF8,
  walkData,
  type Collection,
  type Entry,
  type Field,
  type Finding,
  type Layer,
  type Member,
  type Plan,
  type Section,
} from '../core/index';
import { MAX_ITEMS, TOO_MANY_ITEMS } from '../data/limits';
import { treeToJson, type Tree, type TreeMap } from '../data/tree';
import { joinPath } from '../text/join-path';
import { NearNames } from '../text/near-names';
import { looseName } from '../text/variable-name';
import { SyntaxProblem } from './syntax-problem';

/** A part of the file, and where its key is. */
type Located = readonly [tree: Tree, origin: string];
type Parts = Generator<[key: string, data: Located]>;
type UnknownKey = [key: string, origin: string, bare: boolean];

interface FileContext {
  readonly path: string;
  readonly plan: Plan;
  readonly siblings: readonly Plan[];
  /** The file has bytes that are not UTF-8. */
  readonly damaged: boolean;
}

/** Walks a parsed file beside the plan, and gives each value the variable of the field that it is for. */
export function treeLayer(root: Tree, { path: file, plan, siblings, damaged }: FileContext): Layer {
  const entries = new Map<string, Entry>();
  const findings: Finding[] = [];
  let itemCount = 0;
  const originAt = (line: number | undefined): string => (line === undefined ? file : `${file}:${line}`);

  function fail(member: Member, path: string, origin: string, words: string): void {
    findings.push({
      kind: 'source',
      path: path || undefined,
      origin,
      say: (show) => `${show.text(path) || 'The top level'} (${origin}) ${words}`,
    });
    breakFields(member, origin);
  }

  /** The issue stands for these fields, so that they are not reported as missing too. */
  function breakFields(member: Member, origin: string): void {
    if (member.kind === 'field') entries.set(member.variable, { text: '', origin, broken: true });
    else if (member.kind === 'section') for (const inner of member.members) breakFields(inner, origin);
  }

  function partsOf(member: Section | Collection, [tree, origin]: Located): Parts | undefined {
    if (tree.kind === 'null') return undefined;
    if (member.kind === 'list' && tree.kind === 'list') {
      return itemsOf(
        member,
        tree.items.map((item, index) => [String(index), item, item.line as number]),
      );
    }
    if (member.kind !== 'list' && tree.kind === 'map')
      return member.kind === 'section' ? membersOf(member, tree) : itemsOf(member, tree.entries);
    fail(member, member.path, origin, member.kind === 'list' ? 'must be a list' : 'must be a map of keys and values');
    return undefined;
  }

  function setField(field: Field, [tree, origin]: Located): void {
    const text = tree.kind === 'null' ? '' : 'text' in tree ? tree.text : treeToJson(tree);
    const other = entries.get(field.variable);
    const isText = tree.kind === 'null' || (tree.kind === 'string' && !tree.respelled);
    if (other && !other.broken && other.text !== text) {
      fail(field, field.path, origin, `differs from ${other.origin}, and both set ${field.variable}`);
    } else if (damaged && text.includes('\ufffd')) {
      entries.set(field.variable, { text: '', origin, problem: { kind: 'unreadable', say: () => NOT_UTF8 } });
    } else entries.set(field.variable, isText ? { text, origin } : { text, origin, tree });
  }

  function* itemsOf(collection: Collection, pairs: TreeMap['entries']): Parts {
    if ((itemCount += pairs.length) > MAX_ITEMS) throw new SyntaxProblem(`it ${TOO_MANY_ITEMS}`, pairs[0]?.[2]);
    for (const [key, tree, line] of pairs) {
      if (damaged && key.includes('\ufffd')) fail(collection, joinPath(collection.path, key), originAt(line), NOT_UTF8);
      else yield [key, [tree, originAt(line)]];
    }
  }

  function* membersOf(section: Section, tree: TreeMap): Parts {
    const exact = new Map(section.members.map((member) => [member.key, member]));
    const loose = new Map(section.members.map((member) => [looseName(member.key), member]));
    const seen = new Map<Member, string>();
    const unknown: UnknownKey[] = [];
    for (const [key, value, line] of tree.entries) {
      const member = exact.get(key) ?? loose.get(looseName(key));
      const first = member && seen.get(member);
      if (!member) unknown.push([key, originAt(line), value.kind === 'null']);
      else if (first) fail(member, member.path, originAt(line), `is set twice, first at ${first}`);
      else {
        seen.set(member, originAt(line));
        yield [member.key, [value, originAt(line)]];
      }
    }
    if (unknown.length > 0)
      reportUnknown(
        section,
        unknown,
        section.members.filter((member) => !seen.has(member)),
      );
  }

  function reportUnknown(section: Section, keys: UnknownKey[], unset: Member[]): void {
    const near = new NearNames<Member>();
    for (const member of unset) {
      near.add(member.key, member);
      if (member.kind === 'field') near.add(member.variable, member);
    }
    const others = section === plan ? siblings.flatMap((sibling) => sibling.members) : [];
    const known = new Set(others.map((member) => looseName(member.key)));
    for (const [key, origin, bare] of keys) {
      if (known.has(looseName(key)) || (section === plan && /^(?:\$schema$|x-)/.test(key))) continue;
      const meant = near.find(key);
      const guess = meant ? `. Did you mean ${meant.path}?` : '';
      // In { password:abc } and { password: ab,cd } a part of the secret becomes a key with no value.
      const path = joinPath(section.path, bare && !meant ? `${/^\w+:/.exec(key)?.[0] ?? ''}…` : key);
      findings.push({
        kind: 'unknown',
        path,
        origin,
        meant: meant?.path,
        say: (show) => `${show.text(path)} (${origin}) is set, but nothing reads it${guess}`,
      });
    }
  }

  const items = walkData<Located>(plan, [root, file], {
    parts: partsOf,
    field: setField,
    badKey: (owner, key, words, [, origin]) => fail(owner, joinPath(owner.path, key), origin, words),
  });
  return mapLayer(entries, { kind: 'config file', items, findings, files: [file], names: () => [] });
}
