import { fork } from 'node:child_process';
import { once } from 'node:events';
import { messageOf } from '../text/message-of';
import { importModule } from './load/import-module';
import { CommandError, failure, type Result } from './result';
import { runJob, type Job } from './run-job';

export const WORKER_FLAG = '--envclass-worker';

/**
 * The user's module runs in a process of its own, whose stdout is our stderr. So nothing that it
 * prints, even straight to the descriptor as pino does, gets into the result.
 */
export async function runInWorker(script: string, job: Job): Promise<Result> {
  const child = fork(script, [WORKER_FLAG], { stdio: ['inherit', 2, 2, 'ipc'] });
  let result: Result | undefined;
  // The module may send messages of its own, meant for a process manager.
  child.on('message', (message: { envclass?: Result } | null) => (result ??= message?.envclass));
  child.send(job, () => undefined);
  const [code, signal] = (await once(child, 'close')) as [number | null, string | null];
  if (result) return result;
  throw new CommandError(
    `${job.command.file} ended the process (${signal ?? `exit code ${code}`}) before the command was done.`,
    'Importing it must not exit, nor may it or a source wait for something that never comes.',
    'Keep the class in a file of its own, and load the config in another.',
  );
}

/** The worker's side. It exits once it has answered, whatever the module has left open. */
export function serve(host: NodeJS.Process, script: string): void {
  const answer = (result: Result): void => {
    host.send?.({ envclass: result }, () => host.exit());
  };
  host.once('message', (job: Job) => {
    host.once('disconnect', () => host.exit());
    // With nothing left to wait for, a promise that never settles ends the process and does not hang it.
    host.channel?.unref();
    host.stdout.on('error', () => undefined);
    host.stderr.on('error', () => undefined);
    host.on('uncaughtException', (thrown) => {
      answer(failure(new CommandError(`${job.command.file} started work that failed: ${messageOf(thrown)}`)));
    });
    // A commandLine() source must see the application's arguments, not ours.
    host.argv.splice(2, Infinity, ...job.command.applicationArguments);
    void runJob(job, host.env, (path) => importModule(path, job.command.tsconfig, script)).then(answer);
  });
}
