// Walks the class, and gives each member a result from the sources and the defaults.

import { rootOf, type Collection, type Field, type Member, type Section } from '../declare/plan';
import { instantiate } from '../declare/shape';
import { isProblem, type Finding } from '../issues/finding';
import { entriesFor, hasValue } from '../sources/lookup';
import { givenText, type Context, type Load } from './context';
import { fallBack, type DefaultsContext } from './defaults';
import { collectionItems } from './items';
import { MAX_FAILED_ITEM_FIELDS } from './limits';
import { initialValue, outerStageFindings } from './outer-stage';
import { parse } from './parse';
import {
  flatten,
  NONE,
  valueRead,
  type CollectionResult,
  type FieldFacts,
  type FieldResult,
  type PendingCondition,
  type Result,
  type SectionResult,
} from './result';
import { nothingGiven, select, type Selection } from './select';

/** What the walk needs of a load. */
type Walk = DefaultsContext & { readonly fromSources: (field: Field) => FieldResult | Selection };

export function readClass(context: Context): Load {
  const { plan } = context;
  const stageField = plan.byName.get(plan.stageVariable) ?? plan.within?.root.byName.get(plan.stageVariable);
  // A default may ask for the stage before or after that field's own turn, and its reader must run only once.
  let stageResult: FieldResult | Selection | undefined;
  const fromSources: Walk['fromSources'] = (field) =>
    field === stageField ? (stageResult ??= selectAndParse(field, context)) : selectAndParse(field, context);
  let stage: string | undefined;
  const givenStage = (): string =>
    (stage ??= stageField ? stageOf(fromSources(stageField)) : givenText(plan.stageVariable, context));

  const walk = { context, givenStage, fromSources };
  const own = readSection(plan, walk);
  const isOuter = stageField !== undefined && !plan.byName.has(plan.stageVariable);
  const outerStage = isOuter ? readField(stageField, initialValue(stageField, rootOf(plan)), walk) : undefined;
  const root = outerStage ? { ...own, findings: outerStageFindings(outerStage, context) } : own;
  return { context, root, results: flatten(root), givenStage, outerStage };
}

/** Goes on with a section or a collection whose `when` has returned `inUse`. */
export function afterWhen(
  member: Section | Collection,
  inUse: unknown,
  { context, givenStage }: DefaultsContext,
): Result {
  if (!inUse) return notInUse(member, { is: 'unset' });
  return readInUse(member, { context, givenStage, fromSources: (field) => selectAndParse(field, context) });
}

function selectAndParse(field: Field, context: Context): FieldResult | Selection {
  const selected = select(field, context);
  return selected.is === 'text' ? parse(selected, context) : selected;
}

/** What the stage's field makes of it, so that `Production` is an enum's `production`. */
function stageOf(result: FieldFacts): string {
  const text = result.given.text?.trim() ?? '';
  const value = valueRead(result);
  return text !== '' && typeof value === 'string' ? value.trim() : text;
}

/** @param initial The property's value on a new instance. */
function readField(field: Field, initial: unknown, walk: Walk): FieldResult {
  const refused = field.lenient ? walk.context.setAside.get(field.path) : undefined;
  if (refused) {
    const given = { ...nothingGiven(field), overrode: [refused.given.origin as string, ...refused.given.overrode] };
    return fallBack({ kind: 'field', member: field, given, findings: NONE }, initial, walk);
  }
  const result = walk.fromSources(field);
  return result.is === 'nothing' ? fallBack(result, initial, walk) : (result as FieldResult);
}

function readNested(member: Section | Collection, walk: Walk): Result {
  if (member.nested?.options.when) return notInUse(member, { is: 'pending', option: 'when' });
  const isAbsent = member.kind === 'section' && member.nested?.optional && !isPresent(member, walk.context);
  return isAbsent ? notInUse(member, { is: 'unset' }) : readInUse(member, walk);
}

function notInUse(member: Section | Collection, status: { readonly is: 'unset' } | PendingCondition): Result {
  return member.kind === 'section'
    ? { kind: 'section', member, findings: NONE, instance: undefined, members: NONE, ...status }
    : { kind: 'collection', member, findings: NONE, keys: NONE, members: NONE, ...status };
}

function readInUse(member: Section | Collection, walk: Walk): Result {
  return member.kind === 'section' ? readSection(member, walk) : readCollection(member, walk);
}

function readSection(section: Section, walk: Walk): SectionResult {
  const instance = instantiate(section.shape.type);
  const members = section.members.map((member) =>
    member.kind === 'field' ? readField(member, instance[member.key], walk) : readNested(member, walk),
  );
  return { kind: 'section', member: section, findings: NONE, instance, members, is: 'value' };
}

function readCollection(collection: Collection, walk: Walk): CollectionResult {
  const { context } = walk;
  const { items, findings } = collectionItems(collection, context);
  const members: SectionResult[] = [];
  for (const [part, key] of items) {
    if (context.limits.failedItemFields >= MAX_FAILED_ITEM_FIELDS) break;
    const item = readSection(collection.item(part, key), walk);
    context.limits.failedItemFields += failedFields(item);
    members.push(item);
  }
  const all = members.length < items.length ? [...findings, uncheckedItems(collection)] : findings;
  const keys = items.slice(0, members.length).map(([, key]) => key);
  const is = all.some(isProblem) ? 'failed' : items.length > 0 ? 'value' : statusWithNoItems(collection, context);
  return { kind: 'collection', member: collection, findings: all, keys, members, is };
}

function statusWithNoItems({ nested, prefix }: Collection, { layers }: Context): 'skipped' | 'unset' | 'value' {
  if (layers.some(({ failed }) => failed)) return 'skipped';
  const isListed = layers.some(({ items }) => items?.has(prefix));
  return nested.optional && !nested.options.when && !isListed ? 'unset' : 'value';
}

function uncheckedItems({ path, prefix }: Collection): Finding {
  const words = `has more items, which are not checked, because ${MAX_FAILED_ITEM_FIELDS} fields of items have a problem`;
  return { kind: 'invalid', path, say: () => `${path} (${prefix}…) ${words}` };
}

/** How many fields of a section are sure to fail the load. Those of its own lists and maps are counted as items. */
function failedFields({ members }: SectionResult): number {
  let count = 0;
  for (const result of members) {
    if (result.kind === 'section') count += failedFields(result);
    else if (result.kind === 'field' && result.is === 'failed' && !result.member.lenient) count++;
  }
  return count;
}

/** Whether a source sets a variable that belongs to this member alone. */
function isPresent(member: Member, context: Context): boolean {
  if (member.kind === 'section') return member.members.some((inner) => isPresent(inner, context));
  if (member.kind !== 'field') {
    const { items, findings } = collectionItems(member, context);
    return items.length > 0 || findings.some(isProblem);
  }
  const [winner] = member.shared ? [] : entriesFor(member, context);
  if (!winner || !hasValue(winner.entry)) return false;
  const { text, failure } = context.expand(winner);
  return failure !== undefined || winner.entry.typed !== undefined || text.trim() !== '';
}
