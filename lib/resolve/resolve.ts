import type { Collection, Field, Plan, Section } from '../declare/plan';
import { instantiate } from '../declare/shape';
import { Secrets } from '../issues/secrets';
import type { Layer } from '../sources/layer';
import { collectionItems } from './collection-items';
import type { Context } from './context';
import { Expander } from './expander';
import { entriesFor } from './field-entry';
import { hasValue, isLiteral } from './lookup';
import { resolveField } from './resolve-field';
import { stageOf } from './stage';
import type { CollectionState, SectionState } from './state';

/** Gives every field of a plan its value from the layers, or its finding. */
export function resolve(
  plan: Plan,
  layers: readonly Layer[],
  { siblings = [], defaults }: Partial<Pick<Context, 'siblings' | 'defaults'>>,
): { root: SectionState; context: Context } {
  let expander: Expander | undefined;
  let stage: string | undefined;
  const context: Context = {
    plan,
    layers,
    secrets: new Secrets(),
    files: [],
    itemCount: 0,
    siblings,
    defaults,
    expand(found) {
      if (isLiteral(found.entry)) return { text: found.entry.text, secret: false };
      return (expander ??= new Expander(layers, context)).expand(found);
    },
    stage: () => (stage ??= stageOf(context)),
  };
  return { root: resolveSection(plan, false, context), context };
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
