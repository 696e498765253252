import {
  asAdvice,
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
import { ItemTally, TOO_MANY_ITEMS } from '../formats/limits';
import type { Tree, TreeEntry, TreeMap } from '../formats/tree';
import { itemPart, joinPath } from '../names/names';
import { fieldEntry } from './field-entry';
import { without, type Removal } from './lay-over';
import { memberFor, nestedEntries } from './member-keys';
import { SyntaxProblem } from './syntax-problem';
import { unknownKeys, type UnknownKey } from './unknown-keys';

/** A part of the file, and where its key is. */
type Located = readonly [tree: Tree, origin: string];
type Parts = Generator<[key: string, data: Located]>;

/** A key with no value that removes nothing, though its writer may think so. `words` follow its path and its origin. */
type IdleKey = readonly [member: Section | Collection, origin: string, words: string];

const BLANK = 'is blank, so it keeps its earlier values. To remove them, write null';
const NOT_OPTIONAL = 'is null, but it is not an optional section, so it keeps its earlier values';

export interface FileContext {
  readonly path: string;
  readonly plan: Plan;
  readonly siblings: readonly Plan[];
  /** The file has bytes that are not UTF-8. */
  readonly damaged: boolean;
  readonly expand: boolean;
}

/** Walks a parsed file beside the plan, and gives each value the variable of the field that it is for. */
export function treeLayer(root: Tree, context: FileContext): Layer {
  const { path: file, plan, siblings, damaged } = context;
  const entries = new Map<string, Entry>();
  const findings: Finding[] = [];
  const removals: Removal[] = [];
  const nullItems: Removal[] = [];
  const idleKeys: IdleKey[] = [];
  const tally = new ItemTally();
  const originAt = (line: number | undefined): string => (line === undefined ? file : `${file}:${line}`);

  function fail(member: Member, path: string, origin: string, words: string): void {
    findings.push({
      kind: 'source',
      path: path || undefined,
      origin,
      say: (show) => `${show.text(path) || 'The top level'} (${origin}) ${words}`,
    });
    // The issue stands for these fields, so that they are not reported as missing too.
    for (const { variable } of fieldsOf(member)) entries.set(variable, { text: '', origin, broken: true });
  }

  function partsOf(member: Section | Collection, [tree, origin]: Located): Parts | undefined {
    if (tree.kind === 'null') setNull(member, tree.text === '', origin);
    else if (member.kind === 'list' && tree.kind === 'list') {
      return itemsOf(
        member,
        tree.items.map((item, index) => [String(index), item, item.line]),
      );
    } else if (member.kind !== 'list' && tree.kind === 'map')
      return member.kind === 'section' ? membersOf(member, tree) : itemsOf(member, nestedEntries(member, tree));
    else
      fail(member, member.path, origin, member.kind === 'list' ? 'must be a list' : 'must be a map of keys and values');
    return undefined;
  }

  /** @param blank A YAML key with nothing after it, as is left when the lines below it are commented out. */
  function setNull(member: Section | Collection, blank: boolean, origin: string): void {
    const { nested, kind } = member;
    const removable = kind !== 'section' || nested?.optional === true || nested?.options.when !== undefined;
    if (removable && blank) idleKeys.push([member, origin, BLANK]);
    else if (removable) {
      removals.push([member]);
      // As with a field's own null, these also hide the variables of the sources below.
      for (const { variable, shared } of fieldsOf(member)) if (!shared) entries.set(variable, { text: '', origin });
    } else if (!blank && nested) idleKeys.push([member, origin, NOT_OPTIONAL]);
  }

  function setField(field: Field, [tree, origin]: Located): void {
    const entry = fieldEntry(field, tree, origin, context);
    const other = entries.get(field.variable);
    if (other && !other.broken && other.text !== entry.text) {
      fail(field, field.path, origin, `differs from ${other.origin}, and both set ${field.variable}`);
    } else entries.set(field.variable, entry);
  }

  function* itemsOf(collection: Collection, pairs: readonly TreeEntry[]): Parts {
    if (!tally.add(pairs.length, collection.template)) throw new SyntaxProblem(`it ${TOO_MANY_ITEMS}`, pairs[0]?.[2]);
    if (collection.nested.options.merge === 'replace') removals.push([collection]);
    for (const [key, tree, line] of pairs) {
      if (damaged && key.includes('\ufffd')) fail(collection, joinPath(collection.path, key), originAt(line), NOT_UTF8);
      else {
        if (collection.kind === 'map' && tree.kind === 'null' && tree.text !== '')
          nullItems.push([collection, itemPart(key)]);
        yield [key, [tree, originAt(line)]];
      }
    }
  }

  function* membersOf(section: Section, tree: TreeMap): Parts {
    const seen = new Map<Member, string>();
    const unknown: UnknownKey[] = [];
    for (const [key, value, line] of nestedEntries(section, tree)) {
      const member = memberFor(section, key);
      const first = member && seen.get(member);
      if (!member) unknown.push([key, value, originAt(line)]);
      else if (first) fail(member, member.path, originAt(line), `is set twice, first at ${first}`);
      else {
        seen.set(member, originAt(line));
        yield [member.key, [value, originAt(line)]];
      }
    }
    if (unknown.length === 0) return;
    const unset = section.members.filter((member) => !seen.has(member));
    for (const finding of unknownKeys(section, unknown, unset, siblings)) findings.push(finding);
  }

  function layOver(this: Layer, below: readonly Layer[]): Layer[] {
    // In the first file that gives a map, `queues: { mail: ~ }` has nothing to remove, and is an item with its defaults.
    const removedItems = nullItems.filter(([{ prefix }]) =>
      below.some(({ kind, items }) => kind === 'config file' && items?.has(prefix)),
    );
    const all = [...removals, ...removedItems];
    const layers = below.map((layer) => (layer.kind === 'config file' ? without(layer, all) : layer));
    const advice = idleKeys
      .filter(([member]) => layers.some((layer) => setsAnyOf(layer, member)))
      .map(([{ path }, origin, words]) => {
        const say: Finding['say'] = (show) => `${show.text(path)} (${origin}) ${words}`;
        return asAdvice({ kind: 'source', path, origin, say }, { ignore: path });
      });
    return [...layers, { ...without(this, removedItems), findings: findings.concat(advice) }];
  }

  const items = walkData<Located>(plan, [root, file], {
    parts: partsOf,
    field: setField,
    badKey: (owner, key, words, [, origin]) => fail(owner, joinPath(owner.path, key), origin, words),
  });
  // The search for typos learns from these entries which variables a ${} reads.
  const expanding = [...entries.keys()].filter((name) => entries.get(name)?.literalDollars);
  return mapLayer(entries, { kind: 'config file', items, findings, files: [file], names: () => expanding, layOver });
}

/** Those outside its lists and maps. */
function fieldsOf(member: Member): Field[] {
  return member.kind === 'field' ? [member] : member.kind === 'section' ? member.members.flatMap(fieldsOf) : [];
}

function setsAnyOf(layer: Layer, member: Member): boolean {
  if (member.kind === 'field') return !member.shared && Boolean(layer.get(member.variable)?.text);
  if (member.kind === 'section') return member.members.some((inner) => setsAnyOf(layer, inner));
  return Boolean(layer.items?.get(member.prefix)?.size);
}
