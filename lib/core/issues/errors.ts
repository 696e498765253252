import { escapeControls } from '../../messages/lines';

/** What went wrong. All but `missing` and `empty` also occur as warnings. */
export type IssueKind = 'missing' | 'empty' | 'unreadable' | 'invalid' | 'unknown' | 'deprecated' | 'source';

/** A problem, a warning or advice. It is plain data with secrets masked, so it is safe to log. */
export interface Issue {
  readonly kind: IssueKind;
  /** The name outside the program, such as `DB_HOST`. Absent when a whole source or section is at fault. */
  readonly variable?: string;
  /** The property, such as `db.host` or `servers.0.host`. Absent when no field is concerned. */
  readonly path?: string;
  /** What was found, where, and what is expected. Each further line is a hint. */
  readonly message: string;
  /** Where the value came from, such as `environment`, `default` or `.env:12`. */
  readonly origin?: string;
  /** The field's help text. */
  readonly help?: string;
  /** It is often a mistake, but may be intended. Advice goes to `onWarning`, and passes under `strict`. */
  readonly advice?: true;
}

/** A load failed. `issues` holds every problem, and `message` is the report for an operator. */
export class ConfigError extends Error {
  declare readonly issues: readonly Issue[];
  /** @internal Where the load looked, when something is missing. It ends the message. */
  declare readonly searchedSources: string | undefined;

  /** @param subject What was being loaded, usually the class's name. */
  constructor(issues: readonly Issue[], subject = 'The configuration', options?: { cause?: unknown }) {
    super(formatReport(issues, subject), options);
    // Not enumerable, or Node would print each issue again below an uncaught report.
    Object.defineProperty(this, 'issues', { value: Object.freeze([...issues]) });
  }

  /** @internal */
  withSearchedSources(searchedSources: string | undefined): this {
    if (searchedSources === undefined) return this;
    const message = `${this.message}\n\n${searchedSources}`;
    // The stack was written when the error was made, and it is what Node prints.
    if (this.stack) this.stack = this.stack.replace(this.message, () => message);
    this.message = message;
    return Object.defineProperty(this, 'searchedSources', { value: searchedSources });
  }

  override get name(): string {
    return 'ConfigError';
  }

  toJSON(): { name: string; message: string; issues: readonly Issue[] } {
    return { name: this.name, message: this.message, issues: this.issues };
  }
}

function formatReport(issues: readonly Issue[], subject: string): string {
  const count = issues.length === 1 ? '1 problem' : `${issues.length} problems`;
  return `${subject} has ${count}:\n\n${issues.map(formatIssue).join('\n')}`;
}

/** One item of a report's list. */
export function formatIssue({ message, help }: Issue): string {
  const about = help === undefined ? [] : [`About: ${escapeControls(help.trim().split(/\s+/).join(' '))}`];
  return `  - ${[...message.split('\n'), ...about].join('\n    ')}`;
}

/** A mistake in the program and not in its settings. The message names the place and the fix. */
export class ConfigDefinitionError extends Error {
  constructor(place: string, problem: string, fix: string);
  /** @internal For several mistakes in one message. */
  constructor(message: string);
  constructor(placeOrMessage: string, problem?: string, fix?: string) {
    super(problem === undefined ? placeOrMessage : `${placeOrMessage} ${problem}.\nFix: ${fix}`);
  }

  override get name(): string {
    return 'ConfigDefinitionError';
  }
}
