import type { Field, Section } from '../core/declare/plan';

/** What `ask` gives for a function that reads a property that it was not given. */
interface Unknown {
  readonly needs: string | symbol;
}

type Condition = (section: never, value: unknown) => unknown;

/** Whether a `@ValidateIf` on `key` only asks if its own value is there, as `(_, v) => v !== undefined` does. */
export function asksOnlyIfSet(condition: Condition, key: string): boolean {
  return ask(condition, { [key]: undefined }, key) === false && ask(condition, { [key]: 'set' }, key) === true;
}

/**
 * When a condition on a section holds, such as `when DRIVER is s3`. That is known if it reads
 * nothing but one field with few values. Otherwise it is `undefined`.
 */
export function whenItHolds(condition: Condition, section: Section, key: string): string | undefined {
  const first = ask(condition, {}, key);
  const field = section.members.find((member) => typeof first === 'object' && member.key === first.needs);
  if (field?.kind !== 'field' || field.key === key) return undefined;
  const cases = casesOf(field).map(([text, value]) => ({ text, holds: ask(condition, { [field.key]: value }, key) }));
  const texts = cases.filter(({ holds }) => holds).map(({ text }) => text);
  if (texts.length === 0 || texts.length === cases.length || cases.some(({ holds }) => typeof holds === 'object'))
    return undefined;
  return `when ${field.variable} is ${texts.join(' or ')}`;
}

function casesOf({ reader, optional, defaults, secret }: Field): (readonly [string, unknown])[] {
  const texts = reader.spec.allTexts;
  if (!texts || secret) return [];
  const cases = texts.flatMap((text) => {
    try {
      return [[text, reader.parse(text)] as const];
    } catch {
      return [];
    }
  });
  return optional && defaults.every((one) => one.in) ? [...cases, ['unset', undefined]] : cases;
}

/** Calls a condition on a section that has only the `known` properties. No source is read for it. */
function ask(condition: Condition, known: Record<string, unknown>, key: string): boolean | Unknown {
  let unknown: Unknown | undefined;
  const section = new Proxy(known, {
    get(_known, property): unknown {
      if (!Object.hasOwn(known, property)) unknown ??= { needs: property };
      return Reflect.get(known, property);
    },
  });
  try {
    const holds = Boolean(condition(section as never, known[key]));
    return unknown ?? holds;
  } catch {
    return unknown ?? { needs: '' };
  }
}
