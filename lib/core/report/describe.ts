import { describeValue } from '../../text/describe-value';
import { MASK, maskUrlPasswords } from '../../text/url-passwords';
import type { ConfigClass, NamingOptions } from '../declare/options';
import type { Field, Section } from '../declare/plan';
import { planOf } from '../declare/plan-of';
import type { Default } from '../declare/shape';

export interface FieldDescription {
  /** Such as `db.host`. In a list or a map of sections, `<n>` or `<key>` stands for the item. */
  readonly path: string;
  /** Such as `DB_HOST`. In a list or a map of sections, `<N>` or `<KEY>` stands for the item. */
  readonly variable: string;
  /** The reader's name, such as `port` or `list of url`. */
  readonly type: string;
  /** Whether it must be set whatever else is. A default with `in` does not make it optional. */
  readonly required: boolean;
  /** The default that applies whatever `NODE_ENV` is, as text. A secret's is masked. */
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

/** What help and the generators say about a field. */
export interface FieldDetail {
  readonly field: Field;
  /**
   * When a load fails without it: `always`; `never`; `conditional` on a `@ValidateIf`; `by-stage`,
   * outside the `NODE_ENV` values of its defaults; or `with-section`, once its section or item is there.
   */
  readonly need: 'always' | 'never' | 'conditional' | 'by-stage' | 'with-section';
  readonly defaults: readonly DefaultDetail[];
}

/** Every field of a class, in the order of declaration. It reads no source. */
export function describeConfig(type: ConfigClass, options?: NamingOptions): FieldDescription[] {
  return fieldDetails(planOf(type, options)).map(({ field, need, defaults }) => ({
    path: field.path,
    variable: field.variable,
    type: field.reader.name,
    required: need === 'always' || need === 'by-stage',
    default: defaults.find((detail) => !detail.in)?.text,
    help: field.options.help,
    secret: field.secret,
    choices: field.reader.choices,
  }));
}

export function fieldDetails(section: Section, outer: FieldDetail['need'] = 'always'): FieldDetail[] {
  return section.members.flatMap((member) => {
    if (member.kind === 'field') {
      return {
        field: member,
        need: needOf(member, outer),
        defaults: member.defaults.map((one) => defaultDetail(member, one)),
      };
    }
    if (member.kind !== 'section') return fieldDetails(member.template, 'with-section');
    const conditional = member.nested?.rules?.conditions.length ? 'conditional' : outer;
    return fieldDetails(member, member.nested?.optional ? 'with-section' : conditional);
  });
}

function needOf(field: Field, outer: FieldDetail['need']): FieldDetail['need'] {
  if (field.optional || field.reader.spec.whenUnset || field.defaults.some((one) => !one.in)) return 'never';
  if (field.rules?.conditions.length) return 'conditional';
  return outer === 'always' && field.defaults.length > 0 ? 'by-stage' : outer;
}

function defaultDetail({ reader, secret }: Field, { value, show, in: stages }: Default): DefaultDetail {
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
