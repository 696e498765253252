import {
  addItem,
  joinPath,
  looseName,
  mapLayer,
  MAX_ITEMS,
  memberKey,
  NearNames,
  NOT_UTF8,
  TOO_MANY_ITEMS,
  treeToJson,
  type Collection,
  type Entry,
  type Field,
  type Finding,
  type Items,
  type Layer,
  type Plan,
  type Section,
  type Tree,
  type TreeMap,
} from '../internal';
import { SyntaxProblem } from './syntax-problem';

type Member = Field | Section | Collection;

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
  const items: Items = new Map();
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

  function walk(member: Member, tree: Tree, origin: string): void {
    if (member.kind === 'field') setField(member, tree, origin);
    else if (tree.kind === 'null') return;
    else if (member.kind === 'list') {
      if (tree.kind === 'list')
        walkItems(
          member,
          tree.items.map((item, index) => [String(index), item, item.line as number]),
        );
      else fail(member, member.path, origin, 'must be a list');
    } else if (tree.kind !== 'map') fail(member, member.path, origin, 'must be a map of keys and values');
    else if (member.kind === 'section') walkSection(member, tree);
    else walkItems(member, tree.entries);
  }

  function setField(field: Field, tree: Tree, origin: string): void {
    const text = tree.kind === 'null' ? '' : 'text' in tree ? tree.text : treeToJson(tree);
    const other = entries.get(field.variable);
    const isText = tree.kind === 'null' || (tree.kind === 'string' && !tree.respelled);
    if (other && !other.broken && other.text !== text) {
      fail(field, field.path, origin, `differs from ${other.origin}, and both set ${field.variable}`);
    } else if (damaged && text.includes('\ufffd')) {
      entries.set(field.variable, { text: '', origin, problem: { kind: 'unreadable', say: () => NOT_UTF8 } });
    } else entries.set(field.variable, isText ? { text, origin } : { text, origin, tree });
  }

  function walkItems(collection: Collection, pairs: TreeMap['entries']): void {
    if ((itemCount += pairs.length) > MAX_ITEMS) throw new SyntaxProblem(`it ${TOO_MANY_ITEMS}`, pairs[0]?.[2]);
    items.set(collection.prefix, new Map());
    for (const [key, tree, line] of pairs) {
      const item = damaged && key.includes('\ufffd') ? NOT_UTF8 : addItem(items, collection, key);
      if (typeof item === 'string') fail(collection, joinPath(collection.path, key), originAt(line), item);
      else walk(item, tree, originAt(line));
    }
  }

  function walkSection(section: Section, tree: TreeMap): void {
    const exact = new Map(section.members.map((member) => [memberKey(member), member]));
    const loose = new Map(section.members.map((member) => [looseName(memberKey(member)), member]));
    const seen = new Map<Member, string>();
    const unknown: UnknownKey[] = [];
    for (const [key, value, line] of tree.entries) {
      const member = exact.get(key) ?? loose.get(looseName(key));
      const first = member && seen.get(member);
      if (!member) unknown.push([key, originAt(line), value.kind === 'null']);
      else if (first) fail(member, member.path, originAt(line), `is set twice, first at ${first}`);
      else {
        seen.set(member, originAt(line));
        walk(member, value, originAt(line));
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
      near.add(memberKey(member), member);
      if (member.kind === 'field') near.add(member.variable, member);
    }
    const others = section === plan ? siblings.flatMap((sibling) => sibling.members) : [];
    const known = new Set(others.map((member) => looseName(memberKey(member))));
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

  walk(plan, root, file);
  return mapLayer(entries, { items, findings, files: [file], names: () => [] });
}
