import type { DraftField } from './draft-fields';

/** A class of the draft. */
export interface Group {
  /** What all its variables start with, the prefixes of the classes around it included. */
  readonly prefix: string;
  readonly members: readonly (DraftField | Group)[];
}

/** A section with more variables than this gets sections of its own more readily. */
const LARGE = 12;
/** A word and its `_`, with any number that follows it. To a framework, `NEXT_PUBLIC_` is one word. */
const WORD = /^_*(?:(?:NEXT|NUXT|EXPO)_(?:PUBLIC|PRIVATE)|[A-Za-z][A-Za-z\d]*(?:_\d+)?)_+(?=[A-Za-z])/;
/** First words that variables share without belonging together. */
const NOT_A_SECTION =
  /^_*(?:ALLOW(?:ED)?|DEFAULT|(?:DIS|EN)ABLED?|FIRST|FORCE|HAS|HIDE|IS|MAX|MIN|NO|NODE|NUM|REQUIRE|RUN|SEND|SHOW|SKIP|USE)_+$/i;
/** It belongs to the word before it, as in `SIGN_IN_URL`. */
const PARTICLE = /^(?:IN|OUT|UP)_/i;

/** Puts variables that start alike into sections. What a large file's names all start with is the root's prefix. */
export function groupFields(fields: readonly DraftField[]): Group {
  const prefix = sharedPrefix(fields, '');
  const members = membersOf(fields, prefix, 2);
  if (fields.length > LARGE || members.some((member) => 'members' in member)) return { prefix, members };
  return { prefix: '', members: membersOf(fields, '', 2) };
}

/** @param least The fewest variables that make a section. */
function membersOf(fields: readonly DraftField[], outer: string, least: number): (DraftField | Group)[] {
  const byWord = new Map<string | DraftField, DraftField[]>();
  for (const field of fields) {
    const key = nextWord(field, outer) ?? field;
    const alike = byWord.get(key);
    if (alike) alike.push(field);
    else byWord.set(key, [field]);
  }
  const names = new Set(fields.map(({ name }) => name));
  return [...byWord.values()].flatMap((alike): (DraftField | Group)[] => {
    if (alike.length < least) return alike;
    const prefix = sharedPrefix(alike, outer);
    // A section cannot have the name of the field `db`, and `dbHost` reads well beside that.
    if (alike.length <= LARGE / 2 && names.has(prefix.replace(/_+$/, ''))) return alike;
    return [{ prefix, members: membersOf(alike, prefix, alike.length > LARGE ? 3 : 5) }];
  });
}

/** `outer`, and each further word that all the names have. */
function sharedPrefix(fields: readonly DraftField[], outer: string): string {
  const [word, ...others] = fields.map((field) => nextWord(field, outer));
  return word && others.every((other) => other === word) ? sharedPrefix(fields, outer + word) : outer;
}

/** The word after `prefix`, if a section can be named for it and leave a name for the field. */
function nextWord({ name }: DraftField, prefix: string): string | undefined {
  const rest = name.slice(prefix.length);
  const word = WORD.exec(rest)?.[0];
  if (word === undefined || NOT_A_SECTION.test(word)) return undefined;
  const after = rest.slice(word.length);
  return word + ((PARTICLE.test(after) && WORD.exec(after)?.[0]) || '');
}
