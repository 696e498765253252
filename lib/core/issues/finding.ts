import { escapeControls } from '../../text/escape-controls';
import type { Secrets } from '../../text/secrets';
import type { Issue, IssueKind } from './issue';
import { createShow, type Show } from './show';

/** Writes part of a message. It runs last, when all the secrets of the load are known. */
export type Wording = (show: Show) => string;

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
  readonly cause?: unknown;
  /** Other variables that went into the value. If one of them has an issue, this is the same mistake. */
  readonly blames?: readonly string[] | undefined;
  /** Other variables whose mistake it names. */
  readonly standsFor?: readonly string[];
  /** For an `unknown` key, the path that was probably meant. */
  readonly meant?: string | undefined;
}

export function toIssue(finding: Finding, secrets: Secrets): Issue {
  const { kind, variable, path, origin, help, hints = [] } = finding;
  const show = createShow(secrets, finding.secret ?? false);
  const lines = [finding.say(show), ...hints.map((hint) => `Hint: ${hint(show)}`)];
  return Object.freeze({
    kind,
    ...(variable !== undefined && { variable }),
    ...(path !== undefined && { path }),
    message: lines.map((line) => escapeControls(/[.?!]$/.test(line) ? line : `${line}.`)).join('\n'),
    ...(origin !== undefined && { origin }),
    ...(help !== undefined && { help }),
  });
}
