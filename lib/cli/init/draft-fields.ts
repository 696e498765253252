import type { KnownSecrets } from '../../masking/known-secrets';
import { exampleOf } from './example-of';
import { STRING, SWITCHED_OFF, typeOfName, typeOfValue, type TypeSource } from './guess-type';
import { helpOf } from './help-of';
import { hasSecretName, holdsSecret, isLikelySecret, tellsSecret, URL_PASSWORD } from './likely-secret';
import { NULL, type Setting } from './settings';

/** What the class will say about one variable. */
export interface DraftField {
  readonly name: string;
  readonly type: TypeSource;
  readonly secret: boolean;
  readonly optional: boolean;
  readonly help: string | undefined;
  readonly example: string | undefined;
}

/** Decides what may be copied from each setting. Every secret text is added to `secrets`. */
export function draftFields(settings: readonly Setting[], secrets: KnownSecrets): DraftField[] {
  const types = new Map(settings.map((setting) => [setting.name, typeOf(setting)]));
  const secretNames = findSecrets(settings, types);
  const holders = settings.filter(({ name }) => secretNames.has(name) && types.get(name) !== SWITCHED_OFF);
  const texts = new Set(holders.flatMap(secretTexts));
  for (const text of texts) secrets.add(text);
  // The search skips very short secrets, so these are looked for as whole words.
  const isSafe = (text: string): boolean =>
    secrets.scrub(text) === text &&
    !holdsSecret(text) &&
    ![text, ...text.split(/[\s"'.,:;()]+/)].some((word) => texts.has(word));

  return settings.map((setting) => {
    const { name, text = '', references } = setting;
    const secret = secretNames.has(name);
    const type = types.get(name) as TypeSource;
    const telling = !secret && type !== SWITCHED_OFF && isValue(text) && references.length === 0 && isSafe(text);
    const isHelp = (line: string): boolean => isSafe(line) && !tellsSecret(line, secret);
    return {
      name,
      type,
      secret,
      optional: setting.commentedOut || type === SWITCHED_OFF || (setting.text !== undefined && !isValue(text)),
      // What follows a # on a secret's line may be meant as a part of it.
      help: helpOf(secret ? { ...setting, beside: undefined } : setting, isHelp),
      example: telling ? exampleOf(name, text, type) : undefined,
    };
  });
}

/** Without a value of its own, a variable is judged by one that it replaces or that is commented out, or by its name. */
function typeOf({ name, text, written, above, beside }: Setting): TypeSource {
  if (text === undefined || NULL.test(text)) return STRING;
  const sample = [text, ...written].find((one) => isValue(one) && (one === text || !one.includes('${')));
  return sample === undefined ? typeOfName(name, beside ?? above.join(' ')) : typeOfValue(name, sample);
}

function isValue(text: string): boolean {
  return text !== '' && !NULL.test(text);
}

/** A variable is a secret too when a secret goes into it, or when a secret is made of it. */
function findSecrets(settings: readonly Setting[], types: ReadonlyMap<string, TypeSource>): Set<string> {
  const byName = new Map(settings.map((setting) => [setting.name, setting]));
  const found = new Set(
    settings
      .filter(({ name, text = '', written }) => {
        const { isAmount, property } = types.get(name) as TypeSource;
        return isLikelySecret(name, [text, ...written], isAmount ? 'number' : property);
      })
      .map(({ name }) => name),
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
  return [text, ...written]
    .flatMap((one) => [one, URL_PASSWORD.exec(one)?.[1] ?? ''])
    .filter((one) => isValue(one.trim()));
}
