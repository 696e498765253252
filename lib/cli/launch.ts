import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import { isatty } from 'node:tty';
import { messageOf } from '../messages/values';
import { CommandError, failure, type Result } from './result';

const SIGNALS = ['SIGTERM', 'SIGINT', 'SIGQUIT', 'SIGHUP', 'SIGUSR1', 'SIGUSR2', 'SIGALRM'] as const;

const REASONS: Record<string, string> = {
  ENOENT: 'it was not found',
  EACCES: 'it is not executable',
  E2BIG: 'a variable, or the environment as a whole, is larger than the system allows',
};

/**
 * Runs a program in our place: with our streams and our signals, until it ends. The code is what a shell would
 * give: the program's own, 128 plus the signal that ended it, 127 if it is not found, or 126 if it cannot start.
 */
export async function launch(
  host: NodeJS.Process,
  program: string,
  args: readonly string[],
  env: NodeJS.ProcessEnv,
): Promise<Result> {
  let child: ChildProcess | undefined;
  const forward = (signal: NodeJS.Signals): void => {
    // A terminal sends Ctrl-C and Ctrl-\ to the program too, and many take a second one as "stop at once".
    if (!(isatty(0) && (signal === 'SIGINT' || signal === 'SIGQUIT'))) child?.kill(signal);
  };
  const signals = SIGNALS.filter((signal) => signal in constants.signals);
  for (const signal of signals) host.on(signal, forward);
  try {
    child = spawn(program, args, { env, stdio: 'inherit' });
    await once(child, 'spawn');
    // A signal that may not be sent, as to sudo, is an error event. The program is still running then.
    const ended = child.on('error', () => undefined);
    const code = await new Promise<number>((done) => {
      ended.on('exit', (status, signal) => done(status ?? 128 + constants.signals[signal as NodeJS.Signals]));
    });
    return { code };
  } catch (thrown) {
    const { code = '' } = thrown as NodeJS.ErrnoException;
    const refusal = new CommandError(`cannot run ${program}: ${REASONS[code] ?? messageOf(thrown)}.`);
    return { ...failure(refusal), code: code === 'ENOENT' ? 127 : 126 };
  } finally {
    for (const signal of signals) host.off(signal, forward);
  }
}
