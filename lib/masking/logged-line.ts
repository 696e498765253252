import { maskUrlPasswords, mayHoldPassword } from './passwords';

const STRING = /"[^"\\]*(?:\\.[^"\\]*)*"/g;

/**
 * Masks the passwords of URLs and connection strings in a JSON line. Only the finished line has all that
 * is shown: the formatted message, the stacks of errors, and what each `toJSON` and serializer gave.
 */
export function maskLine(line: string): string {
  return mayHoldPassword(line) ? line.replace(STRING, maskString) : line;
}

function maskString(json: string): string {
  if (!mayHoldPassword(json)) return json;
  try {
    return JSON.stringify(maskUrlPasswords(JSON.parse(json) as string));
  } catch {
    // Some versions of pino do not escape the keys of bindings, and a log call must not throw for that.
    return maskUrlPasswords(json);
  }
}
