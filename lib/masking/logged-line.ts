import { DISTINCTIVE, KnownSecrets } from './known-secrets';
import { quickSearch } from './quick-search';
import { credentialSpans, mayHoldCredential } from './tokens';

export type MaskLine = (line: string) => string;

/** A string of JSON. It has no group that repeats for each escape, since millions of those would overflow the stack. */
export const JSON_STRING = /"[^]*?(?<!\\)(?:\\\\)*"/g;

/**
 * Gives the function that masks these secrets in a JSON line, and the credentials of URLs and connection strings. Only
 * the finished line has all that is shown: the formatted message, the stacks of errors, and what each `toJSON` and
 * serializer gave.
 */
export function lineMasker(ofConfig: KnownSecrets | undefined): MaskLine {
  const secrets = ofConfig?.withParts() ?? new KnownSecrets();
  const maskText = secrets.maskerFor(credentialSpans);
  const inJson = secrets.distinctiveForms().map((text) => JSON.stringify(text).slice(1, -1));
  const mayHoldSecret = quickSearch(inJson, DISTINCTIVE);
  const mayNeedMask = (json: string): boolean => mayHoldCredential(json) || mayHoldSecret(json);

  function maskString(json: string): string {
    if (!mayNeedMask(json)) return json;
    try {
      return JSON.stringify(maskText(JSON.parse(json) as string));
    } catch {
      // Some versions of pino do not escape the keys of bindings, and a log call must not throw for that.
      return maskText(json);
    }
  }
  return (line) => (mayNeedMask(line) ? line.replace(JSON_STRING, maskString) : line);
}
