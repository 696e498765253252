import { ConfigDefinitionError } from '../issues/errors';

const FIX = '\nFix: ';

/** Gives what `work` returns. If that throws a definition error, the error is added to `mistakes`, and the caller goes on. */
export function noting<T>(mistakes: ConfigDefinitionError[], work: () => T): T | undefined {
  try {
    return work();
  } catch (thrown) {
    if (!(thrown instanceof ConfigDefinitionError)) throw thrown;
    mistakes.push(thrown);
    return undefined;
  }
}

/** Throws one error that lists all the mistakes, if there are any. Those with the same fix are listed above one copy of it. */
export function throwMistakes(mistakes: readonly ConfigDefinitionError[], className: string): void {
  const [first] = mistakes;
  if (!first) return;
  // A section class that is used twice has its mistakes twice.
  const messages = new Set(mistakes.map(({ message }) => message));
  if (messages.size === 1) throw first;
  const byFix = new Map<string, string[]>();
  for (const message of messages) {
    const [problem, fix] = [message.slice(0, message.lastIndexOf(FIX)), message.slice(message.lastIndexOf(FIX))];
    if (!byFix.get(fix)?.push(problem)) byFix.set(fix, [problem]);
  }
  const paragraphs = [...byFix].map(([fix, problems]) => problems.join('\n') + fix);
  throw new ConfigDefinitionError([`${className} has ${messages.size} mistakes:`, ...paragraphs].join('\n\n'));
}
