import type { Collection, Field, Plan, Section } from '../declare/plan';
import { instantiate } from '../declare/shape';
import type { RunOptions } from '../load-options';
import type { Layer } from '../sources/layer';
import { hasValue } from '../sources/lookup';
import { collectionItems } from './collection-items';
import { createContext, type Context } from './context';
import { entriesFor } from './field-entry';
import { resolveField } from './resolve-field';
import { flatten, type CollectionState, type SectionState, type State } from './state';

/** One load on its way through the stages. */
export interface Load {
  readonly root: SectionState;
  /** Every state, in the order of declaration, each after its members. */
  readonly states: readonly State[];
  readonly context: Context;
}

/** Gives every field of a plan its value from the layers, or its finding. */
export function resolve(plan: Plan, layers: readonly Layer[], options: RunOptions): Load {
  const context = createContext(plan, layers, options);
  const root = resolveSection(plan, false, context);
  return { root, states: flatten(root), context };
}

function resolveSection(section: Section, outerExcusable: boolean, context: Context): SectionState {
  if (section.nested?.optional && !isPresent(section, context)) {
    return { kind: 'section', section, status: 'unset', findings: [], instance: undefined, members: [] };
  }
  const excusable = outerExcusable || Boolean(section.nested?.rules?.conditions.length);
  const instance = instantiate(section.shape.type);
  const members = section.members.map((member) => {
    if (member.kind === 'field') return resolveField(member, instance[member.key], excusable, context);
    return member.kind === 'section'
      ? resolveSection(member, excusable, context)
      : resolveCollection(member, excusable, context);
  });
  return { kind: 'section', section, status: 'set', findings: [], instance, members };
}

function resolveCollection(collection: Collection, outerExcusable: boolean, context: Context): CollectionState {
  const { items, findings } = collectionItems(collection, context);
  context.itemCount += items.length;
  const excusable = outerExcusable || Boolean(collection.nested.rules?.conditions.length);
  const members = items.map(([part, key]) => resolveSection(collection.item(part, key), excusable, context));
  const absent = items.length === 0 && collection.nested.optional && !isListed(collection, context);
  const unknowable = items.length === 0 && context.layers.some((layer) => layer.failed);
  const status = findings.length > 0 || unknowable ? 'failed' : absent ? 'unset' : 'set';
  return { kind: 'collection', collection, status, findings, keys: items.map(([, key]) => key), members };
}

/** Whether a source sets a variable that belongs to this member alone. */
function isPresent(member: Field | Section | Collection, context: Context): boolean {
  if (member.kind === 'section') return member.members.some((inner) => isPresent(inner, context));
  if (member.kind !== 'field') {
    const { items, findings } = collectionItems(member, context);
    return items.length + findings.length > 0;
  }
  const [winner] = member.shared ? [] : entriesFor(member, context);
  if (!winner || !hasValue(winner.entry)) return false;
  const { text, failure } = context.expand(winner);
  return failure !== undefined || winner.entry.typed !== undefined || text.trim() !== '';
}

function isListed(collection: Collection, context: Context): boolean {
  return context.layers.some((layer) => layer.items?.has(collection.prefix));
}
