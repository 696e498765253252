import type { Collection, Field, Plan, Section } from '../core/declare/plan';
import type { DefaultShape, SectionShape } from '../core/declare/shape';
import { MASK } from '../masking/mask';
import { maskUrlPasswords } from '../masking/passwords';
import { describeValue } from '../messages/values';
import { acceptedBy, type Accepted } from './accepted';
import { asksOnlyIfSet, whenItHolds } from './conditions';

export interface FieldDescription {
  /** Such as `db.host`. In a list or a map of sections, `<n>` or `<key>` stands for the item. */
  readonly path: string;
  /** Such as `DB_HOST`. In a list or a map of sections, `<N>` or `<KEY>` stands for the item. */
  readonly variable: string;
  /** The reader's name, such as `port` or `list of url`, or a closer one that a schema or a rule gives. */
  readonly type: string;
  /** Whether it must be set whatever else is. A default with `in` does not make it optional. */
  readonly required: boolean;
  /** The default that applies in every stage, as text. A secret's is masked. */
  readonly default: string | undefined;
  readonly help: string | undefined;
  readonly secret: boolean;
  readonly choices: readonly string[] | undefined;
}

interface DefaultDetail {
  /** For people. It is never a secret, nor this machine's value. */
  readonly text: string;
  /** Setting the variable to `text` gives the same value. */
  readonly exact: boolean;
  readonly in: readonly string[] | undefined;
}

/** The root or a section, as help heads it. */
export interface Group {
  readonly section: Section;
  /** Such as `optional` and `only when DRIVER is s3`, for it and the sections around it. */
  readonly terms: readonly string[];
  /** The need of a field that asks for nothing else. */
  readonly need: Need;
  /** Setting one of its variables may bring it about, or it may not be read at all. */
  readonly mayBeAbsent: boolean;
  /** For each `when` that can keep its variables from being read, the case in which they are. */
  readonly switches: readonly string[];
}

/**
 * When a load fails without a field: `always`; `never`; `conditional` on a `requiredWhen` or a `@ValidateIf`;
 * `by-stage`, outside the stages of its defaults; or `with-section`, once its section or item is there.
 */
type Need = 'always' | 'never' | 'conditional' | 'by-stage' | 'with-section';

/** What help and the generators say about a field. */
export interface FieldDetail extends Accepted {
  readonly field: Field;
  readonly group: Group;
  readonly need: Need;
  /** The case of a `conditional` field, such as `when DRIVER is s3`, if it is known. */
  readonly neededWhen: string | undefined;
  readonly defaults: readonly DefaultDetail[];
  /** `NAME_FILE` for each of its names, but for those that another field has as its own. */
  readonly fileNames: readonly string[];
}

/** What `describeConfig` gives. */
export function describeFields(plan: Plan): FieldDescription[] {
  return fieldDetails(plan).map(({ field, need, defaults, type: name, help, choices }) => ({
    path: field.path,
    variable: field.variable,
    type: name,
    required: need === 'always' || need === 'by-stage',
    default: defaults.find((detail) => !detail.in)?.text,
    help,
    secret: field.secret,
    choices,
  }));
}

/** In the order of declaration. */
export function fieldDetails(plan: Plan): FieldDetail[] {
  const detailsOf = (group: Group): FieldDetail[] =>
    group.section.members.flatMap((member) =>
      member.kind === 'field' ? fieldDetail(member, group, plan) : detailsOf(enter(member, group)),
    );
  return detailsOf({ section: plan, terms: [], need: 'always', mayBeAbsent: false, switches: [] });
}

/** The details of each group that has any, a section before those that it holds. */
export function byGroup<T extends FieldDetail>(details: readonly T[], plan: Plan): [Group, T[]][] {
  const bySection = new Map<Section, T[]>();
  for (const detail of details) {
    const { section } = detail.group;
    if (!bySection.get(section)?.push(detail)) bySection.set(section, [detail]);
  }
  const groupsOf = (section: Section): [Group, T[]][] => {
    const own = bySection.get(section) ?? [];
    const inner = section.members.flatMap((member) =>
      member.kind === 'field' ? [] : groupsOf(sectionOrTemplate(member)),
    );
    return own[0] ? [[own[0].group, own], ...inner] : inner;
  };
  return groupsOf(plan);
}

function sectionOrTemplate(member: Section | Collection): Section {
  return member.kind === 'section' ? member : member.template;
}

function enter(member: Section | Collection, outer: Group): Group {
  const { optional, rules, options } = member.nested as SectionShape;
  const { when } = options;
  const isItem = member.kind !== 'section';
  const switches = when ? [whenItHolds(when, outer.section, member.key) ?? 'in some cases'] : [];
  const conditions = rules?.conditions ?? [];
  const terms = [
    ...(isItem ? ['for each item'] : optional && !when ? ['optional'] : []),
    ...switches.map((words) => `only ${words}`),
  ];
  const mayBeAbsent = isItem || optional || when !== undefined;
  return {
    section: sectionOrTemplate(member),
    terms: [...new Set([...outer.terms, ...terms])],
    need: mayBeAbsent ? 'with-section' : conditions.length > 0 ? 'conditional' : outer.need,
    mayBeAbsent: outer.mayBeAbsent || mayBeAbsent,
    switches: [...new Set([...outer.switches, ...switches])],
  };
}

function fieldDetail(field: Field, group: Group, plan: Plan): FieldDetail {
  const { requiredWhen, defaultFrom } = field.options;
  const need = needOf(field, group.need);
  const [condition, ...others] = [...(requiredWhen ? [requiredWhen] : []), ...(field.rules?.conditions ?? [])];
  const isOwnCase = need === 'conditional' && condition && others.length === 0;
  const made = defaultFrom ? [{ text: '(from other settings)', exact: false, in: undefined }] : [];
  const fileNames = field.fromFile ? field.names.map((name) => `${name}_FILE`) : [];
  return {
    ...acceptedBy(field),
    field,
    group,
    need,
    neededWhen: isOwnCase ? whenItHolds(condition, group.section, field.key) : undefined,
    defaults: [...field.defaults.map((one) => defaultDetail(field, one)), ...made],
    fileNames: fileNames.filter((name) => !plan.find(name)?.names.includes(name)),
  };
}

function needOf({ key, optional, reader, defaults, options, rules }: Field, outer: Need): Need {
  if (reader.spec.whenUnset || options.defaultFrom || defaults.some((one) => !one.in)) return 'never';
  if (options.requiredWhen) return 'conditional';
  if (optional || rules?.conditions.some((condition) => asksOnlyIfSet(condition, key))) return 'never';
  if (rules?.conditions.length) return 'conditional';
  return outer === 'always' && defaults.length > 0 ? 'by-stage' : outer;
}

function defaultDetail({ reader, secret }: Field, { value, show, in: stages }: DefaultShape): DefaultDetail {
  const described = (text: string): DefaultDetail => ({ text, exact: false, in: stages });
  if (show !== undefined) return described(show);
  if (secret) return described(MASK);
  if (typeof value === 'function') return described('(computed)');
  if (value === null || value === undefined) return described('(none)');
  try {
    const text = reader.format(reader.spec.check(value));
    const masked = maskUrlPasswords(text);
    return { text: masked, exact: masked === text && !reader.spec.oneWay, in: stages };
  } catch {
    return described(maskUrlPasswords(describeValue(value)));
  }
}
