import { messageOf } from '../messages/values';
import type { KnownSecrets } from './known-secrets';

type Inspect = typeof import('node:util').inspect;

/**
 * A source's own error, or a bare copy of it when printing the original might show a secret.
 *
 * @param inspect Node's. Without it there is no telling what the runtime would print.
 */
export function safeCause(cause: unknown, secrets: KnownSecrets, inspect: Inspect | undefined): unknown {
  if (inspect && printsSafely(cause, secrets, inspect)) return cause;
  const copy = new Error(secrets.scrub(messageOf(cause)));
  const { name, code } = Object(cause) as Record<string, unknown>;
  if (typeof name === 'string') copy.name = secrets.scrub(name);
  return typeof code === 'string' ? Object.assign(copy, { code: secrets.scrub(code) }) : copy;
}

function printsSafely(cause: unknown, secrets: KnownSecrets, inspect: Inspect): boolean {
  const whole = { depth: 8, maxStringLength: null, maxArrayLength: null, breakLength: Infinity };
  const printed = inspect(cause, whole);
  return secrets.scrub(printed) === printed && !printed.includes('is not valid JSON');
}
