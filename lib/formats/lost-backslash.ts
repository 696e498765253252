/**
 * Finds an escape in double-quoted text whose backslash was probably meant as one, as in `"CORP\tom"`.
 * It gives the words, which follow "A (.env:3) …", and whether the escape may be meant all the same.
 *
 * @param letters The letters that the format decodes after a backslash.
 * @param variable Its name can tell that the value is no text of several lines.
 */
export function lostBackslash(
  raw: string,
  letters: string,
  variable: string,
  remedy: string,
): { say: (show: { readonly secret: boolean }) => string; mayBeIntended: boolean } | undefined {
  const found = raw.includes('\\') ? suspectEscape(raw, letters, variable) : undefined;
  if (!found) return undefined;
  const { letter, mayBeIntended } = found;
  const meaning = letter === 't' ? 'a tab' : letter === 'n' ? 'a line break' : 'a control character';
  const say = ({ secret }: { readonly secret: boolean }): string =>
    `has ${secret ? 'an escape' : `\\${letter}`} in double quotes, which is read as ${secret ? 'a control character' : meaning}. If the backslash is meant, ${remedy}`;
  return { say, mayBeIntended };
}

function suspectEscape(
  written: string,
  letters: string,
  variable: string,
): { letter: string; mayBeIntended: boolean } | undefined {
  const pathLike = /^(?:[A-Za-z]:|\.{1,2}|~|\\{2,4}[\w.-]{2,})\\/.test(written);
  const raw = written.replaceAll('\\\\', '//');
  // Whoever doubles a backslash knows what a single one does, though in a path one is easily missed.
  if ((raw !== written && !pathLike) || raw.includes('-----BEGIN')) return undefined;
  const strayBackslash = new RegExp(`\\\\(?![${letters}]|[uUx][\\da-fA-F]{2})[A-Za-z]`).test(raw);
  const oneLine =
    /^(?:[A-Z][A-Z\d.-]+\\n[a-z.][\w.-]*$|NT [A-Z]+\\)/.test(raw) ||
    /(?:^|_)(?:USER|USERNAME|LOGIN|ACCOUNT|PASS|PASSWORD|PWD|PATH|DIR|FOLDER|FILE|HOST|SERVER|INSTANCE|DSN|CONNECTION_STRING)$/.test(
      variable,
    );
  const oneTab = raw.indexOf('\\t') === raw.lastIndexOf('\\t');
  for (const { 1: letter = '', index } of raw.matchAll(new RegExp(`\\\\([${letters}])(?=[\\w.-])`, 'g'))) {
    if (pathLike || oneLine) return { letter, mayBeIntended: false };
    // Between words, a line break is ordinary, and so is a tab in text that is laid out with several.
    const inWord = /^[\w%]{2}\\.[a-z.]/.test(raw.slice(Math.max(0, index - 2), index + 3));
    if (strayBackslash || (inWord && letter !== 'n' && (letter !== 't' || oneTab)))
      return { letter, mayBeIntended: letter === 't' || letter === 'n' };
  }
  return undefined;
}
