// A `lenient` field's bad value is set aside, and the next pass loads the class without it.

import { isProblem, isRefusal, type Finding, type Wording } from '../issues/finding';
import type { Load, SetAside } from './context';
import { valueText } from './field-findings';
import { NONE, type FieldResult } from './result';

/** The lenient fields whose values the next pass must ignore, or `undefined` if this pass found no new one. */
export function setAsideBadValues({ results, context }: Load): SetAside | undefined {
  const refused = results.filter(
    (result): result is FieldResult =>
      result.kind === 'field' &&
      result.member.lenient &&
      !context.setAside.has(result.member.path) &&
      mayFallBack(result),
  );
  if (refused.length === 0) return undefined;
  return new Map([...context.setAside, ...refused.map((result) => [result.member.path, result] as const)]);
}

function mayFallBack({ given, findings }: FieldResult): boolean {
  const problems = findings.filter(isProblem);
  return given.entry !== undefined && problems.length > 0 && problems.every((one) => isRefusal(one) && !one.noFallback);
}

/** The findings of the value that was set aside for this field. Its problems are warnings that say what took its place. */
export function setAsideFindings(result: FieldResult, setAside: SetAside): readonly Finding[] {
  const refused = setAside.get(result.member.path)?.findings ?? NONE;
  // With no default to take its place, the field has failed with those very problems.
  const own = new Set(result.findings);
  if (refused.some((finding) => own.has(finding))) return NONE;
  return refused.map((finding) => {
    if (finding.warning) return finding;
    const say: Wording = (show) => {
      const isShown = result.is === 'value' && !result.given.secret && !show.secret;
      const shown = isShown ? `, ${show.value(valueText(result))},` : '';
      const instead = result.is === 'unset' ? 'It is taken as unset' : `The default${shown} is used instead`;
      return `${finding.say(show).replace(/\.$/, '')}. ${instead}`;
    };
    return { ...finding, say, warning: true, onlyIf: undefined };
  });
}
