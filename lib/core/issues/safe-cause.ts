import { messageOf } from '../../text/message-of';
import type { Secrets } from '../../text/secrets';

/** A source's own error, or a bare copy of it when printing the original would show a secret. */
export function safeCause(cause: unknown, secrets: Secrets): unknown {
  const { inspect } = process.getBuiltinModule('node:util');
  const printed = inspect(cause, { depth: 8, maxStringLength: null, maxArrayLength: null, breakLength: Infinity });
  if (secrets.scrub(printed) === printed && !printed.includes('is not valid JSON')) return cause;
  const copy = new Error(secrets.scrub(messageOf(cause)));
  const { name, code } = Object(cause) as Record<string, unknown>;
  if (typeof name === 'string') copy.name = secrets.scrub(name);
  return typeof code === 'string' ? Object.assign(copy, { code: secrets.scrub(code) }) : copy;
}
