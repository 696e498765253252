import { escapeControls } from '../../text/escape-controls';
import type { Secrets } from '../../text/secrets';
import type { Issue, IssueKind } from './issue';
import { createShow, type Show } from './show';

/** Writes part of a message. It runs last, when all the secrets of the load are known. */
export type Wording = (show: Show) => string;

/** A problem fails the load. A warning is almost certainly a mistake, and fails under `strict`. Advice never fails. */
export type Level = 'problem' | 'warning' | 'advice';

/** What the user does to silence advice: gives the field `verbatim`, or puts this name in `ignore`. */
type Silencer = 'verbatim' | { readonly ignore: string };

/** An issue that is not worded yet. */
export interface Finding {
  readonly kind: IssueKind;
  readonly say: Wording;
  readonly variable?: string | undefined;
  readonly path?: string | undefined;
  readonly origin?: string | undefined;
  readonly help?: string | undefined;
  readonly hints?: Wording[];
  readonly secret?: boolean | undefined;
  /** It does not fail the load. For an `unknown` finding without it, the load's option decides. */
  readonly warning?: boolean;
  /** It is a warning that even `strict` lets pass. `asAdvice` sets it. */
  readonly advice?: Silencer | undefined;
  readonly cause?: unknown;
  /** Other variables that went into the value. If one of them has an issue, this is the same mistake. */
  readonly blames?: readonly string[] | undefined;
  /** Other variables whose mistake it names. */
  readonly standsFor?: readonly string[];
  /** For an `unknown` key, the path that was probably meant. */
  readonly meant?: string | undefined;
}

/** For what is often a mistake, but can also come of a right value. */
export function asAdvice(finding: Finding, silencer: Silencer): Finding {
  return { ...finding, warning: true, advice: silencer };
}

export function toIssue(finding: Finding, secrets: Secrets): Issue {
  const { kind, variable, path, origin, help, advice, hints = [] } = finding;
  const show = createShow(secrets, finding.secret ?? false);
  const lines = [finding.say(show), ...hints.map((hint) => `Hint: ${hint(show)}`)];
  if (advice) lines.push(`Hint: If this is intended, ${howToSilence(advice, show)}`);
  return Object.freeze({
    kind,
    ...(variable !== undefined && { variable }),
    ...(path !== undefined && { path }),
    message: lines.map((line) => escapeControls(/[.?!]$/.test(line) ? line : `${line}.`)).join('\n'),
    ...(origin !== undefined && { origin }),
    ...(help !== undefined && { help }),
    ...(advice && { advice: true }),
  });
}

function howToSilence(silencer: Silencer, show: Show): string {
  return silencer === 'verbatim'
    ? 'give the field the option verbatim: true'
    : `add '${show.text(silencer.ignore)}' to the option ignore`;
}
