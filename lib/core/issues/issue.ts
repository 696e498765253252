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
