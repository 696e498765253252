import { asAdvice, type Wording } from '../issues/finding';
import type { Context, Load } from '../load/context';
import { findingFor, valueText } from '../load/field-findings';
import type { FieldResult, Remark } from '../load/result';
import { entriesFor, hasValue, type Found } from '../sources/lookup';

/**
 * A later source is meant to win. This gives advice where the environment seems to win by accident: another tool has
 * copied a lower file into it, or has set a variable to nothing.
 */
export function findHiddenValues({ results, context }: Load): Remark[] {
  const remarks: Remark[] = [];
  for (const result of results) {
    if (result.kind !== 'field' || result.given.from !== 'environment' || result.given.overrode.length === 0) continue;
    const say = accidentIn(result, context);
    if (say)
      remarks.push({
        about: result.member,
        finding: asAdvice(findingFor(result, 'source', say), { ignore: result.given.name }),
      });
  }
  return remarks;
}

function accidentIn(result: FieldResult, context: Context): Wording | undefined {
  const [winner, ...others] = entriesFor(result.member, context);
  const [hidden, ...lower] = others.filter(({ level }) => level !== winner?.level);
  if (!winner || !hidden) return undefined;
  return result.given.origin === 'default'
    ? emptyOverValue(winner, hidden, result)
    : copyOfLowerFile(winner, hidden, lower, context);
}

/** Compose and most CI services give the empty text for a variable that they lack. */
function emptyOverValue(winner: Found, hidden: Found, result: FieldResult): Wording | undefined {
  if (!hasValue(hidden.entry) || hidden.entry.text === valueText(result)) return undefined;
  return () =>
    `${winner.name} is empty (environment), which hides the value from ${hidden.entry.origin}, so the default is used. ` +
    `To use that value, unset ${winner.name}`;
}

function copyOfLowerFile(winner: Found, hidden: Found, lower: readonly Found[], context: Context): Wording | undefined {
  // Some tools expand ${} when they copy a file, and some do not.
  const isSame = (found: Found): boolean => [found.entry.text, context.expand(found).text].includes(winner.entry.text);
  const original = lower.find(
    (found) => found.level < hidden.level && context.layers[found.level]?.kind === 'env file' && isSame(found),
  );
  if (!original || isSame(hidden)) return undefined;
  return () =>
    `${winner.name} (environment) has the value of ${original.entry.origin}, and hides the one in ${hidden.entry.origin}. ` +
    'A tool such as dotenv, Prisma or node --env-file may have copied the first file into the environment. ' +
    'Remove that step, or load the config before it';
}
