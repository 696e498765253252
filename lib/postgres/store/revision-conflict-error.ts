import { ConfigError } from '../../core/index';

/** A write's `ifRevision` was not the current revision, so nothing was saved. */
export class RevisionConflictError extends ConfigError {
  /** The `ifRevision` that was given. */
  readonly expected: number;
  /** The current revision, or 0 when there is none. */
  readonly current: number;

  constructor(expected: number, current: number) {
    const name = (id: number): string => (id === 0 ? 'an empty scope' : `revision ${id}`);
    const message = `There is a conflict: the change is for ${name(expected)}, but the store holds ${name(current)}. Look at its history, then try again.`;
    super([{ kind: 'source', message }], 'The change');
    this.expected = expected;
    this.current = current;
  }

  override get name(): string {
    return 'RevisionConflictError';
  }
}
