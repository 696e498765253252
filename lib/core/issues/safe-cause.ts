import { nodeModule } from '../../data/node-module';
import { messageOf } from '../../text/message-of';
import type { Secrets } from '../../text/secrets';

/** A source's own error, or a bare copy of it when printing the original might show a secret. */
export function safeCause(cause: unknown, secrets: Secrets): unknown {
  if (printsSafely(cause, secrets)) return cause;
  const copy = new Error(secrets.scrub(messageOf(cause)));
  const { name, code } = Object(cause) as Record<string, unknown>;
  if (typeof name === 'string') copy.name = secrets.scrub(name);
  return typeof code === 'string' ? Object.assign(copy, { code: secrets.scrub(code) }) : copy;
}

/** Without Node's `inspect` there is no telling what the runtime would print. */
function printsSafely(cause: unknown, secrets: Secrets): boolean {
  const whole = { depth: 8, maxStringLength: null, maxArrayLength: null, breakLength: Infinity };
  const printed = nodeModule('node:util')?.inspect(cause, whole);
  return printed !== undefined && secrets.scrub(printed) === printed && !printed.includes('is not valid JSON');
}
