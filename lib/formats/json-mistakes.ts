/** What is wrong with JSON, and what to do about it. Neither quotes the text. */
export type JsonMistake = readonly [problem: string, advice?: string | undefined];

/** Why the string that opens at `start` cannot be decoded, and where. */
export function stringMistake(text: string, start: number): [at: number, mistake: JsonMistake] {
  for (let at = start + 1; at < text.length; at++) {
    const char = text.charAt(at);
    if (char === '\n' || char === '\r')
      return [at, ['a string runs past the end of its line', 'Close it, or write \\n for a line break']];
    if (char < ' ') return [at, ['a string holds a control character', 'Write \\t for a tab']];
    if (char === '\\' && !/^(?:["\\/bfnrt]|u[\da-fA-F]{4})/.test(text.slice(++at, at + 5)))
      return [at - 1, ['a backslash starts no escape', 'Write \\\\ for a backslash, as in a Windows path']];
  }
  return [start, ['a string is not closed']];
}

/** A habit from another language that explains why `rest` cannot stand where it does. */
export function foreignSyntax(rest: string, comments: boolean): JsonMistake | undefined {
  const signs: [RegExp, ...JsonMistake][] = [
    [/^$/, 'the text ends too early'],
    [/^(?:#|\/[/*])/, 'there is a comment', comments ? 'Write // in place of #' : 'JSON has no comments'],
    [/^['`\u2018\u2019\u201c\u201d]/, 'there is a single or curly quote', 'JSON takes only straight double quotes'],
    [/^\\+"/, 'there is a backslash before a quote', 'The text was escaped once too often'],
    [/^\$\{|^\{\s*[\w.]+\s*\}/, 'there is a placeholder that nothing filled in'],
  ];
  const [, problem, advice] = signs.find(([sign]) => sign.test(rest)) ?? [];
  return problem === undefined ? undefined : [problem, advice];
}

/** Why `rest` is no value. */
export function valueMistake(rest: string): JsonMistake {
  const [word = ''] = /^[^\s,\]}]*/.exec(rest) ?? [];
  if (/^(?:true|false|null|none|nil|undefined)$/i.test(word))
    return ['there is a word such as True or None', 'JSON has only true, false and null, in lower case'];
  if (/^[+-]?(?:nan|inf|infinity)$/i.test(word)) return ['there is NaN or Infinity', 'JSON has only finite numbers'];
  if (/^[+-]?(?:0[xob][\da-f]+|[\d_]*\.?[\d_]*)$/i.test(word) && /\d/.test(word))
    return [
      'there is a number in a form that JSON lacks',
      'Write it as 0.5 or 1000, or put it in double quotes if it is text',
    ];
  return word === '' ? ['a JSON value is missing'] : ['there is text with no double quotes'];
}
