import type { Secrets } from '../../text/secrets';
import { guessType, type TypeSource } from './guess-type';
import { hasSecretName, holdsSecret, isLikelySecret, URL_PASSWORD } from './likely-secret';
import type { Setting } from './settings';

/** What the class will say about one variable. */
export interface DraftField {
  readonly name: string;
  readonly type: TypeSource;
  readonly secret: boolean;
  readonly optional: boolean;
  readonly help: string | undefined;
  readonly example: string | undefined;
}

const MAX_EXAMPLE = 100;
const COMMENTED_OUT = /^\s*(?:export\s+)?([\w.-]+(?=\s*=)|[A-Z\d]+_\w+(?=:\s))/;
/** `### Mail ###` or `#-----`, which is about what follows and not about one variable. */
const HEADING = /^\s*(?:#|[-=*~_]{3})/;
/** A shorter comment line was ended on purpose, and not by wrapping. */
const FULL_LINE = 70;

/** Decides what may be copied from each setting. Every secret text is added to `secrets`. */
export function draftFields(settings: readonly Setting[], secrets: Secrets): DraftField[] {
  const secretNames = findSecrets(settings);
  const texts = new Set(settings.filter(({ name }) => secretNames.has(name)).flatMap(secretTexts));
  for (const text of texts) secrets.add(text);
  // The search skips very short secrets, so these are looked for as whole words.
  const isSafe = (text: string): boolean =>
    secrets.scrub(text) === text &&
    !holdsSecret(text) &&
    ![text, ...text.split(/[\s"'.,:;()]+/)].some((word) => texts.has(word));

  return settings.map(({ name, text, references, above, beside }) => {
    const secret = secretNames.has(name);
    // What follows a # on a secret's line may be meant as a part of it.
    const help = [ownComments(name, above), beside === undefined || secret ? [] : [beside]]
      .map((comment) => joinLines(comment.filter((line) => !line.includes('\ufffd') && isSafe(line))))
      .filter(Boolean)
      .reduce((first, second) => `${first}${/[^.!?:]$/.test(first) ? '.' : ''} ${second}`.trimStart(), '');
    const type = guessType(name, text ?? '', secret);
    const showsValue =
      text !== undefined && text.trim() !== '' && !secret && references.length === 0 && type.property !== 'boolean';
    return {
      name,
      type,
      secret,
      optional: text === '',
      help: help || undefined,
      example: showsValue && text.length <= MAX_EXAMPLE && isSafe(text) ? text : undefined,
    };
  });
}

/** A variable is a secret too when a secret goes into it, or when a secret is made of it. */
function findSecrets(settings: readonly Setting[]): Set<string> {
  const byName = new Map(settings.map((setting) => [setting.name, setting]));
  const found = new Set(
    settings.filter(({ name, text = '', written }) => isLikelySecret(name, [text, ...written])).map(({ name }) => name),
  );
  for (let count = 0; count < found.size;) {
    count = found.size;
    for (const setting of settings) {
      const { name, text, references } = setting;
      if (references.some((other) => found.has(other))) found.add(name);
      if (!found.has(name)) continue;
      const isWholly = (hasSecretName(name) || references.length === 1) && !text?.includes('://');
      const isPassword = (other: string): boolean => secretTexts(setting).includes(byName.get(other)?.text ?? '');
      for (const other of references) if (isWholly || isPassword(other)) found.add(other);
    }
  }
  return found;
}

function secretTexts({ text = '', written }: Setting): string[] {
  return [text, ...written].flatMap((one) => [one, URL_PASSWORD.exec(one)?.[1] ?? '']).filter((one) => one.trim());
}

/** What stands above a heading, or above another setting that is commented out, is about something else. */
function ownComments(name: string, above: readonly string[]): readonly string[] {
  const lines = above.filter((line) => COMMENTED_OUT.exec(line)?.[1] !== name);
  return lines.slice(lines.findLastIndex((line) => HEADING.test(line) || COMMENTED_OUT.test(line)) + 1);
}

function joinLines(comments: readonly string[]): string {
  const lines = comments.map((line) => line.trim().replace(/\s+/g, ' ')).filter(Boolean);
  const endsSentence = (line: string, next = ''): boolean =>
    line.length < FULL_LINE && /[\w)]$/.test(line) && !line.includes('://') && /^[A-Z]/.test(next);
  return lines.map((line, index) => (endsSentence(line, lines[index + 1]) ? `${line}.` : line)).join(' ');
}
