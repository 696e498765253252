import { escapeControls } from '../../text/escape-controls';
import type { Issue } from './issue';

/** A load failed. `issues` holds every problem, and `message` is the report for an operator. */
export class ConfigError extends Error {
  declare readonly issues: readonly Issue[];
  /** @internal Where the load looked, when something is missing. It ends the message. */
  declare readonly trail: string | undefined;

  /** @param subject What was being loaded, usually the class's name. */
  constructor(issues: readonly Issue[], subject = 'The configuration', options?: { cause?: unknown }) {
    super(formatReport(issues, subject), options);
    // Not enumerable, or Node would print each issue again below an uncaught report.
    Object.defineProperty(this, 'issues', { value: Object.freeze([...issues]) });
  }

  /** @internal */
  withTrail(trail: string | undefined): this {
    if (trail === undefined) return this;
    const message = `${this.message}\n\n${trail}`;
    // The stack was written when the error was made, and it is what Node prints.
    if (this.stack) this.stack = this.stack.replace(this.message, () => message);
    this.message = message;
    return Object.defineProperty(this, 'trail', { value: trail });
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
