// The findings that steps and checks make about one member, and the phrases that they share.

import { MASK } from '../../masking/mask';
import { mayHoldSecret } from '../../masking/may-hold-secret';
import { maskCredentials } from '../../masking/tokens';
import type { Show } from '../../masking/show';
import { describeValue } from '../../messages/values';
import { isNamedLikeASecret } from '../../names/names';
import type { IssueKind } from '../issues/errors';
import { asAdvice, type Finding, type Level, type Wording } from '../issues/finding';
import { asRefusal, type Refusal } from '../read/refusal';
import type { ParseWarning } from '../sources/layer';
import {
  valueRead,
  type CollectionResult,
  type FieldFacts,
  type FieldResult,
  type Result,
  type SectionResult,
} from './result';

/** A field, or the result of a section or a collection. */
type About = FieldFacts | SectionResult | CollectionResult;

export function findingFor(about: About, kind: IssueKind, say: Wording, hints: readonly Wording[] = []): Finding {
  const { path } = about.member;
  if (about.kind !== 'field') return { kind, say, hints, path };
  const { name: variable, origin, secret, text } = about.given;
  return { kind, say, hints, variable, path, origin, help: about.member.options.help, secret, text };
}

/** A warning or advice about a field's text. `say` is the whole sentence. */
export function parseWarningFinding(about: FieldFacts, { say, mayBeIntended }: ParseWarning): Finding {
  const finding = findingFor(about, 'source', say);
  return mayBeIntended ? asAdvice(finding, 'verbatim') : { ...finding, warning: true };
}

/** The reader took the field's text, but `cause` says why that text is suspect. */
export function damageFinding(about: FieldFacts, cause: string, level: Level): Finding {
  const verdict = { problem: 'is wrong', warning: 'is probably wrong', advice: 'may be wrong' }[level];
  const say: Wording = (show) => `${warningSubject(about, show, ', which')} ${verdict}. ${cause}`;
  return level === 'problem'
    ? findingFor(about, 'source', say)
    : parseWarningFinding(about, { say, mayBeIntended: level === 'advice' });
}

/**
 * How a warning about a text starts: `BUCKET is "undefined" (.env:3), which`, or `TOKEN (.env:3)`. A warning is logged at
 * every start, so it also leaves out a text that only may be a secret.
 *
 * @param link What leads from a text that is shown to the verb that follows.
 */
export function warningSubject(about: FieldFacts, show: Show, link: ', which' | '. It'): string {
  const { name, origin, secret, entry, expands, text = '' } = about.given;
  const mayBeSecret =
    secret ||
    entry?.secret === true ||
    [name, ...expands].some(isNamedLikeASecret) ||
    mayHoldSecret(show.about('plain value').text(text));
  return mayBeSecret ? `${name} (${origin})` : subjectWithValue(about, show) + link;
}

/** How a message starts: `PORT is "eighty" (.env:3)`, `PORT is not set`, or the path of a section. */
export function subjectOf(result: Result, show: Show): string {
  if (result.kind !== 'field') return result.member.path;
  return result.is === 'value' ? subjectWithValue(result, show) : `${result.given.name} is not set`;
}

function subjectWithValue(about: FieldFacts, show: Show): string {
  const { name, text, origin, secret } = about.given;
  // The whole of a text with an assigned secret can be shown, since the name in it tells where the mask starts.
  const showWhole = secret || text === undefined ? show : show.about('plain value');
  return `${name} is ${showWhole.value(text ?? valueText(about))} (${origin})`;
}

export function refusedFinding(about: FieldFacts, kind: IssueKind, refusal: Refusal): Finding {
  const { text = '', expands } = about.given;
  const say: Wording = (show) => {
    // The reason may quote one item of a list, and that item may be a piece of a URL's password or token.
    const hasCredential = maskCredentials(text) !== text;
    const reason = refusal.reason(hasCredential ? show.about('secret') : show);
    return `${subjectWithValue(about, show)}${reason && `: ${reason}`}. ${expectation(about)}`;
  };
  return { ...findingFor(about, kind, say), dependsOn: expands };
}

/** A user's function threw. `culprit` names it. */
export function thrownFinding(about: About, culprit: Wording, thrown: unknown): Finding {
  const { reason } = asRefusal(thrown);
  return findingFor(about, 'invalid', (show) => [`${culprit(show)} threw`, reason(show)].filter(Boolean).join(': '));
}

export function missingFinding(
  about: FieldFacts,
  otherNames: readonly string[],
  stage: { readonly variable: string; readonly text: string; readonly masked: boolean },
  hints: readonly Wording[],
): Finding {
  const { name, origin, overrode } = about.given;
  const others = otherNames.length > 0 ? `, nor is ${otherNames.join(' or ')}` : '';
  const hidden = overrode.length > 0 ? `, which hides the value from ${overrode[0]}` : '';
  const found = origin === undefined ? `is not set${others}` : `is empty (${origin})${hidden}`;
  const stages = about.member.defaults.flatMap((candidate) => candidate.in ?? []);
  const stageHint: Wording = (show) =>
    `It has a default only when ${stage.variable} is ${stages.join(' or ')}, and ${stage.variable} is ${stage.text ? `"${stage.masked ? MASK : show.text(stage.text)}"` : 'not set'}`;
  const say = (): string => `${name} ${found}. ${expectation(about)}`;
  const kind = origin === undefined ? 'missing' : 'empty';
  return findingFor(about, kind, say, stages.length > 0 ? [...hints, stageHint] : hints);
}

/** The hint that names the fields which a `when` or a `requiredWhen` read. There is none if it read no field. */
export function reasonFor(claim: string, read: readonly FieldResult[]): Wording[] {
  const some = [...new Map(read.map((result) => [result.member, result])).values()].slice(0, 3);
  const fact = (result: FieldResult, show: Show): string =>
    result.given.secret && result.is === 'value'
      ? `${result.given.name} is set (${result.given.origin})`
      : subjectOf(result, show.about('plain value'));
  return some.length > 0 ? [(show) => `${claim} because ${some.map((one) => fact(one, show)).join(' and ')}`] : [];
}

function expectation({ member: { reader, options, secret } }: FieldFacts): string {
  return `Expected ${reader.expects}${options.example === undefined || secret ? '' : ` (example: ${options.example})`}`;
}

/** A field's value as it would be set. */
export function valueText(about: FieldFacts): string {
  const value = valueRead(about);
  try {
    return about.member.reader.format(value);
  } catch {
    return describeValue(value);
  }
}
