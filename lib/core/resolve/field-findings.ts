import { describeValue } from '../../text/describe-value';
import type { Secrets } from '../../text/secrets';
import { MASK, maskUrlPasswords } from '../../text/url-passwords';
import { asAdvice, type Finding, type Level, type Wording } from '../issues/finding';
import type { IssueKind } from '../issues/issue';
import { createShow, type Show } from '../issues/show';
import { asRefusal, type Refusal } from '../read/refusal';
import type { Doubt } from '../sources/layer';
import { pathOf, type FieldState, type State } from './state';

/** A finding about a field or a section. */
export function findingFor(state: State, kind: IssueKind, say: Wording, hints: Wording[] = []): Finding {
  if (state.kind !== 'field') return { kind, say, hints, path: pathOf(state) };
  const { field, name: variable, origin, secret } = state;
  return { kind, say, hints, variable, path: field.path, origin, help: field.options.help, secret };
}

/** A warning or advice about a field's text. `say` is the whole sentence. */
export function doubtFinding(state: FieldState, { say, mayBeMeant }: Doubt): Finding {
  const finding = findingFor(state, 'source', say);
  return mayBeMeant ? asAdvice(finding, 'verbatim') : { ...finding, warning: true };
}

/** A field took its text, but `cause` speaks against it. */
export function damageFinding(state: FieldState, cause: string, level: Level): Finding {
  const verdict = { problem: 'is wrong', warning: 'is probably wrong', advice: 'may be wrong' }[level];
  const say = (): string => `${state.name} (${state.origin}) ${verdict}. ${cause}`;
  return level === 'problem'
    ? findingFor(state, 'source', say)
    : doubtFinding(state, { say, mayBeMeant: level === 'advice' });
}

/** `PORT is "eighty" (.env:3)`, or the path of a section. */
export function subjectOf(state: State, show: Show): string {
  if (state.kind !== 'field') return pathOf(state);
  if (state.origin === undefined || state.status === 'unset') return `${state.name} is not set`;
  return `${state.name} is ${show.value(state.text ?? valueText(state))} (${state.origin})`;
}

export function refusedFinding(state: FieldState, kind: IssueKind, refusal: Refusal): Finding {
  const { text = '' } = state;
  const say: Wording = (show) => {
    // A piece of the text, such as a list's item, would not be known for a part of a URL's password.
    const hidden = maskUrlPasswords(text) !== text;
    const reason = refusal.reason(hidden ? { ...show, secret: true, value: () => MASK } : show);
    return `${subjectOf(state, show)}${reason && `: ${reason}`}. ${expectation(state)}`;
  };
  const blames = state.derived ? state.entry?.text.match(/(?<=\$\{)\w+/g) : undefined;
  return { ...findingFor(state, kind, say), blames: blames ?? undefined };
}

/** A user's function threw. `culprit` names it. */
export function thrownFinding(state: State, culprit: Wording, thrown: unknown): Finding {
  const { reason } = asRefusal(thrown);
  return findingFor(state, 'invalid', (show) => [`${culprit(show)} threw`, reason(show)].filter(Boolean).join(': '));
}

export function missingFinding(
  state: FieldState,
  otherNames: readonly string[],
  stage: string,
  hints: Wording[],
): Finding {
  const { origin, field, overrode } = state;
  const others = otherNames.length > 0 ? `, nor is ${otherNames.join(' or ')}` : '';
  const hidden = overrode.length > 0 ? `, which hides the value from ${overrode[0]}` : '';
  const found = origin === undefined ? `is not set${others}` : `is empty (${origin})${hidden}`;
  const stages = field.defaults.flatMap((candidate) => candidate.in ?? []);
  const hint: Wording = (show) =>
    `It has a default only when NODE_ENV is ${stages.join(' or ')}, and NODE_ENV is ${stage ? `"${show.text(stage)}"` : 'not set'}`;
  const say = (): string => `${state.name} ${found}. ${expectation(state)}`;
  return findingFor(
    state,
    origin === undefined ? 'missing' : 'empty',
    say,
    hints.concat(stages.length > 0 ? hint : []),
  );
}

/** The hint that names the fields which a `when` or a `requiredWhen` read. */
export function reasonFor(claim: string, read: readonly FieldState[], secrets: Secrets): Wording[] {
  const fact = (state: FieldState): string =>
    state.secret && state.status === 'set'
      ? `${state.name} is set (${state.origin})`
      : subjectOf(state, createShow(secrets, false));
  const some = [...new Set(read)].slice(0, 3);
  return some.length > 0 ? [() => `${claim} because ${some.map(fact).join(' and ')}`] : [];
}

function expectation({ field: { reader, options, secret } }: FieldState): string {
  return `Expected ${reader.expects}${options.example === undefined || secret ? '' : ` (example: ${options.example})`}`;
}

export function valueText({ field, value }: FieldState): string {
  try {
    return field.reader.format(value);
  } catch {
    return describeValue(value);
  }
}
