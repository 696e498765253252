import type { Collection, Field, Plan, Section } from '../declare/plan';
import { instantiate } from '../declare/shape';
import type { RunOptions } from '../load-options';
import type { Layer } from '../sources/layer';
import { hasValue } from '../sources/lookup';
import { collectionItems } from './collection-items';
import { createContext, type Context } from './context';
import { entriesFor } from './field-entry';
import { reasonFor } from './field-findings';
import type { Memory } from './memory';
import { resolveField } from './resolve-field';
import { flatten, type CollectionState, type SectionState, type State } from './state';

/** A problem takes several times the memory of a value. */
const MAX_FAILED_ITEM_FIELDS = 50_000;

/** One pass of a load on its way through the stages. */
export interface Load {
  readonly root: SectionState;
  /** Every state, in the order of declaration, each after its members. */
  readonly states: readonly State[];
  readonly context: Context;
}

/** Gives every field of a plan its value from the layers, its finding, or a question for the derive stage. */
export function resolve(plan: Plan, layers: readonly Layer[], options: RunOptions, memory: Memory): Load {
  const context = createContext(plan, layers, options, memory);
  const root = resolveSection(plan, false, context);
  return { root, states: flatten(root), context };
}

function resolveNested(member: Section | Collection, excusable: boolean, context: Context): State {
  const present = (): State =>
    member.kind === 'section'
      ? resolveSection(member, excusable, context)
      : resolveCollection(member, excusable, context);
  const when = member.nested?.options.when;
  if (!when) {
    const absent = member.kind === 'section' && member.nested?.optional && !isPresent(member, context);
    return absent ? absentState(member) : present();
  }
  const state = absentState(member);
  state.status = 'failed';
  context.questions.set(state, {
    option: 'when',
    ask: when,
    answer(holds, read) {
      Object.assign(state, holds ? present() : absentState(member));
      const missing = flatten(state)
        .flatMap(({ findings }) => findings)
        .find(({ kind }) => kind === 'missing' || kind === 'empty');
      missing?.hints?.push(...reasonFor(`The section ${member.path} is in use`, read, context.secrets));
    },
  });
  return state;
}

function absentState(member: Section | Collection): State {
  return member.kind === 'section'
    ? { kind: 'section', section: member, status: 'unset', findings: [], instance: undefined, members: [] }
    : { kind: 'collection', collection: member, status: 'unset', findings: [], keys: [], members: [] };
}

function resolveSection(section: Section, outerExcusable: boolean, context: Context): SectionState {
  const excusable = outerExcusable || Boolean(section.nested?.rules?.conditions.length);
  const instance = instantiate(section.shape.type);
  const members = section.members.map((member) =>
    member.kind === 'field'
      ? resolveField(member, instance[member.key], excusable, context)
      : resolveNested(member, excusable, context),
  );
  return { kind: 'section', section, status: 'set', findings: [], instance, members };
}

function resolveCollection(collection: Collection, outerExcusable: boolean, context: Context): CollectionState {
  const { items, findings } = collectionItems(collection, context);
  const excusable = outerExcusable || Boolean(collection.nested.rules?.conditions.length);
  const members: SectionState[] = [];
  for (const [part, key] of items) {
    if (context.failedItemFields >= MAX_FAILED_ITEM_FIELDS) {
      const words = `has more items, which are not checked, because ${MAX_FAILED_ITEM_FIELDS} fields of items have a problem`;
      findings.push({
        kind: 'invalid',
        path: collection.path,
        say: () => `${collection.path} (${collection.prefix}…) ${words}`,
      });
      break;
    }
    const item = resolveSection(collection.item(part, key), excusable, context);
    context.failedItemFields += failedFields(item);
    members.push(item);
  }
  const { optional, options } = collection.nested;
  const absent = items.length === 0 && optional && !options.when && !isListed(collection, context);
  const unknowable = items.length === 0 && context.layers.some((layer) => layer.failed);
  const status = findings.some(({ warning }) => !warning) || unknowable ? 'failed' : absent ? 'unset' : 'set';
  const keys = items.slice(0, members.length).map(([, key]) => key);
  return { kind: 'collection', collection, status, findings, keys, members };
}

/** How many fields of a section are sure to fail the load. Those of its own lists and maps are counted as items. */
function failedFields({ members }: SectionState): number {
  let count = 0;
  for (const member of members) {
    if (member.kind === 'section') count += failedFields(member);
    else if (member.kind === 'field' && member.status === 'failed' && !member.field.lenient)
      count += Number(member.findings.some(({ warning }) => !warning));
  }
  return count;
}

/** Whether a source sets a variable that belongs to this member alone. */
function isPresent(member: Field | Section | Collection, context: Context): boolean {
  if (member.kind === 'section') return member.members.some((inner) => isPresent(inner, context));
  if (member.kind !== 'field') {
    const { items, findings } = collectionItems(member, context);
    return items.length > 0 || findings.some(({ warning }) => !warning);
  }
  const [winner] = member.shared ? [] : entriesFor(member, context);
  if (!winner || !hasValue(winner.entry)) return false;
  const { text, failure } = context.expand(winner);
  return failure !== undefined || winner.entry.typed !== undefined || text.trim() !== '';
}

function isListed(collection: Collection, context: Context): boolean {
  return context.layers.some((layer) => layer.items?.has(collection.prefix));
}
