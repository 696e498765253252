import type { Field, Finding } from '../../core/index';
import { MASK } from '../../masking/mask';
import { maskUrlPasswords } from '../../masking/passwords';
import type { StoredValue, Values } from './revisions';
import { isStorable } from './tables';

const NEW_VALUE = 'new value';

/** A change to a scope's values, as it is put together, and what is wrong with it so far. */
export class Edit {
  readonly values: Map<string, StoredValue>;
  /** The variables that it writes. Any issue with one of them counts. */
  readonly written = new Set<string>();
  /** The variables that it could not write. Rules that need one stay silent. */
  readonly refused = new Set<string>();
  /** The typed values, which a load must give back. */
  readonly expected = new Map<Field, unknown>();
  /** The length of each list of sections that it writes, by path, which a load must give back too. */
  readonly lengths = new Map<string, number>();
  readonly findings: Finding[] = [];

  /** The origin of what it writes. */
  readonly origin: string;
  /** It writes values that the store has accepted before. */
  readonly restores: boolean;

  /** @param revision For a rollback, the revision that it takes its values from. */
  constructor(before: Values, revision?: number) {
    this.values = new Map(before);
    this.origin = revision === undefined ? NEW_VALUE : `revision ${revision}`;
    this.restores = revision !== undefined;
  }

  /** Writes a field's text, unless the store must not or cannot hold it. */
  write(field: Field, variable: string, value: StoredValue): boolean {
    const problem = problemOf(field, value, this.restores);
    if (problem) this.refuse(field, problem);
    else {
      this.values.set(variable, value);
      this.written.add(variable);
    }
    return !problem;
  }

  refuse(field: Field, words: string): void {
    const { variable, path, options } = field;
    const { origin } = this;
    this.refused.add(variable);
    const say: Finding['say'] = (show) => `${show.text(variable)} (${origin}) ${words}`;
    this.findings.push({ kind: 'invalid', variable, path, origin, help: options.help, say });
  }

  /** Refuses a path or a variable that is no field. */
  reject(kind: Finding['kind'], subject: { path: string } | { variable: string }, words: string): void {
    const name = 'path' in subject ? subject.path : subject.variable;
    this.findings.push({ kind, ...subject, say: (show) => `${show.text(name) || 'The value'} ${words}` });
  }
}

function problemOf(
  { secret, options, reader: { spec }, defaults }: Field,
  { text, items }: StoredValue,
  restores: boolean,
): string | undefined {
  if (secret) return 'is a secret, and the store holds none. Give it in the environment or in a file';
  // What counts as a password has grown, and a value that is restored is in the tables already.
  if (!restores && holdsPassword(text))
    return 'holds a password, in a URL or as password=…, and the store holds no secrets. Give it in the environment or in a file';
  if (![text, ...items.flat()].every(isStorable))
    return 'cannot be stored exactly: PostgreSQL takes no NUL and no lone surrogate';
  const emptyIsRead = options.allowEmpty === true || (spec.whenUnset !== undefined && defaults.length === 0);
  if (!emptyIsRead && (spec.verbatim ? text : text.trim()) === '')
    return 'is empty as text, which a load takes as not set. Unset it, or give the field allowEmpty';
  return undefined;
}

/** A mask counts too: text that was copied from a report would otherwise be saved with it as the password. */
function holdsPassword(text: string): boolean {
  const unmasked = text.replaceAll(MASK, 'x');
  return maskUrlPasswords(unmasked) !== unmasked;
}
