/** The last line of advice that `verbatim` silences. */
export const VERBATIM = 'Hint: If this is intended, give the field the option verbatim: true.';

/** The last line of advice that `ignore` silences. */
export const ignoring = (name: string) => `Hint: If this is intended, add '${name}' to the option ignore.`;
