import { setOwn } from '../../data/plain-data';
import { describeValue } from '../../text/describe-value';
import type { Span } from '../../text/mask-spans';
import { messageOf } from '../../text/message-of';
import type { Secrets } from '../../text/secrets';
import { MASK, passwordSpans } from '../../text/url-passwords';
import { declarationOf, type FieldState, type State } from '../resolve/state';
import type { Loaded } from './loaded';
import { maskedCopy, type MaskText } from './masked-copy';

/** The longest text that is searched anew for each of its pieces. */
const REREAD = 10_000;

/** What `JSON.stringify` shows. The class's own `toJSON` still runs, on the masked copy. */
export function maskedJson(record: Loaded): unknown {
  const view = maskedView(record, true) as { toJSON?: () => unknown };
  try {
    return typeof view.toJSON === 'function' ? view.toJSON() : view;
  } catch (thrown) {
    // The copy has no #private fields for it to read.
    if (/private/i.test(messageOf(thrown))) return { ...view };
    throw thrown;
  }
}

/** A copy of an instance, of the same class, with secrets and URL passwords masked. */
export function maskedView({ state, secrets }: Loaded, forJson: boolean): object {
  const instance = state.instance as object;
  const view = Object.create(Object.getPrototypeOf(instance) as object) as object;
  const members = new Map(state.members.map((member) => [declarationOf(member).key, member]));
  for (const [key, value] of Object.entries(instance))
    setOwn(view, key, maskedValue(value, members.get(key), secrets, forJson));
  return view;
}

/** A copy of a member's value that is safe to show. Without a state, it is the value of a property that no load set. */
export function maskedValue(value: unknown, state: State | undefined, secrets: Secrets, forJson: boolean): unknown {
  if (state?.kind === 'field' && state.secret && value !== undefined) return MASK;
  // A @Transform on a section may have put any secret in its place.
  const maskText = state?.kind === 'field' ? fieldMasker(state, secrets) : secrets.maskerFor(state && '');
  const maskSection = (section: Loaded): unknown => (forJson ? maskedJson(section) : maskedView(section, false));
  return maskedCopy(value, maskText, maskSection, forJson);
}

function fieldMasker({ text = '', value, derived }: FieldState, secrets: Secrets): MaskText {
  const mask = secrets.maskerFor(derived ? text || describeValue(value) : undefined);
  // In JSON, each text has its own quotes.
  const passwords = /^\s*[[{]/.test(text) ? [] : passwordSpans(text);
  if (passwords.length === 0) return mask;
  const whole = new Set(passwords.map((span) => text.slice(...span)));
  const placeOf = pieceFinder(text, passwords);
  return (piece) => (piece === text ? mask(piece) : whole.has(piece) ? MASK : mask(piece, placeOf(piece)));
}

/**
 * A list's reader cuts `amqp://u:ab,cd@h` in two, and neither half looks like a password. The function
 * is given the pieces of a text, and says which parts of each were in its spans.
 */
function pieceFinder(text: string, spans: readonly Span[]): (piece: string) => Span[] {
  let end = 0;
  let next = 0;
  return (piece) => {
    let start = text.indexOf(piece, end);
    // The pieces may have been sorted. A long text is read only once, so there a piece out of order ends the search.
    if (start < 0 && text.length <= REREAD) [start, next] = [text.indexOf(piece), 0];
    end = start < 0 ? text.length : start + piece.length;
    const found: Span[] = [];
    for (let span = spans[next]; start >= 0 && span && span[0] < end; span = spans[++next]) {
      if (span[1] > start) found.push([Math.max(span[0] - start, 0), Math.min(span[1], end) - start]);
      if (span[1] > end) break;
    }
    return found;
  };
}
