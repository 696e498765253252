import { describeValue } from '../../text/describe-value';
import { MASK, maskUrlPasswords } from '../../text/url-passwords';
import type { Finding, Wording } from '../issues/finding';
import type { IssueKind } from '../issues/issue';
import type { Show } from '../issues/show';
import { asRefusal, type Refusal } from '../read/refusal';
import { isServiceLink } from '../sources/service-link';
import { pathOf, type FieldState, type State } from './state';

/** A finding about a field or a section. */
export function findingFor(state: State, kind: IssueKind, say: Wording, hints: Wording[] = []): Finding {
  if (state.kind !== 'field') return { kind, say, hints, path: pathOf(state) };
  const { field, name: variable, origin, secret } = state;
  return { kind, say, hints, variable, path: field.path, origin, help: field.options.help, secret };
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
  return findingFor(state, kind, say, knownCauses(state));
}

/** A user's function threw. `culprit` names it. */
export function thrownFinding(state: State, culprit: Wording, thrown: unknown): Finding {
  const { reason } = asRefusal(thrown);
  return findingFor(state, 'invalid', (show) => [`${culprit(show)} threw`, reason(show)].filter(Boolean).join(': '));
}

export function missingFinding(state: FieldState, otherNames: readonly string[], stage: string): Finding {
  const { origin, field } = state;
  const others = otherNames.length > 0 ? `, nor is ${otherNames.join(' or ')}` : '';
  const found = origin === undefined ? `is not set${others}` : `is empty (${origin})`;
  const stages = field.defaults.flatMap((candidate) => candidate.in ?? []);
  const hint: Wording = (show) =>
    `It has a default only when NODE_ENV is ${stages.join(' or ')}, and NODE_ENV is ${stage ? `"${show.text(stage)}"` : 'not set'}`;
  const say = (): string => `${state.name} ${found}. ${expectation(state)}`;
  return findingFor(state, origin === undefined ? 'missing' : 'empty', say, stages.length > 0 ? [hint] : []);
}

function expectation({ field: { reader, options, secret } }: FieldState): string {
  return `Expected ${reader.expects}${options.example === undefined || secret ? '' : ` (example: ${options.example})`}`;
}

function valueText({ field, value }: FieldState): string {
  try {
    return field.reader.format(value);
  } catch {
    return describeValue(value);
  }
}

/** Well-known ways in which a right value turns wrong on its way to the process. */
export function knownCauses({ name, text = '', origin, field }: FieldState): Wording[] {
  const value = text.trim();
  const hints: string[] = [];
  if (isServiceLink(name, value)) {
    hints.push(
      `Kubernetes sets ${name} like this when a Service has the same name. Set ${name} yourself, or put enableServiceLinks: false in the pod`,
    );
  }
  if (origin === 'environment' && /^(["']).*\1$/s.test(value)) {
    hints.push('The quotes are part of the value. docker run --env-file keeps quotes, so remove them from that file');
  }
  if (/\$(?:\{[A-Za-z_]|\([A-Z_]+\))|^\$[A-Z_][A-Z\d_]*$/.test(value)) {
    hints.push(
      'It holds a reference that nothing expanded. Only ${NAME} in a .env file, outside single quotes, is expanded',
    );
  }
  if (
    /^(?:number|integer|bigint|port|timeout|duration|bytes)$/.test(field.reader.name) &&
    /^[+-]?[\d.]+,\d/.test(value)
  ) {
    hints.push('Write a decimal point, not a comma, and no thousands separator');
  }
  return hints.map((hint) => () => hint);
}
