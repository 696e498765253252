import { messageOf } from '../messages/values';
import { sqlState } from './database';

/** Ends the message of a statement that envclass held back until its connection was closed. */
export const NOT_SENT = 'The connection was closed, and no later statement was sent.';
/** Ends pg's message for a statement that it was given after its connection had gone. */
const NOT_QUERYABLE = 'is not queryable';

/**
 * The SQLSTATEs that may follow a commit: a lost connection, which is how a pooler reports a lost server; a session that
 * was ended; `transaction_timeout`; "statement completion unknown"; and a fault of the server's system or its own.
 */
const OUTCOME_UNKNOWN = /^(?:08|57P|25P04|40003|58|XX)/;

/** Whether a statement that commits may have done so, though it failed with this error. */
export function mayHaveCommitted(error: unknown): boolean {
  // Only an error from the server has a severity. Its value is in the server's language, so the code decides.
  if ('severity' in Object(error)) return OUTCOME_UNKNOWN.test(String(sqlState(error)));
  return ![NOT_SENT, NOT_QUERYABLE].some((words) => messageOf(error).endsWith(words));
}

/** Adds a sentence to the error itself, so that its class and its code stay. */
export function addSentence(error: unknown, sentence: string): void {
  const { message, stack } = Object(error) as Partial<Error>;
  if (typeof message !== 'string') return;
  const longer = `${message.replace(/\.$/, '')}. ${sentence}`;
  // A log shows the stack, which has its own copy of the message.
  Object.assign(error as Error, { message: longer, stack: stack?.replace(message, () => longer) });
}
