import { fork } from 'node:child_process';
import { once } from 'node:events';
import { messageOf } from '../messages/values';
import { importModule } from './load/import-module';
import { CommandError, failure, type Result } from './result';
import { runJob, type Job } from './run-job';

export const WORKER_FLAG = '--envclass-worker';

/** How long the worker may take over each phase. The job's is long enough for several waits that time out by themselves. */
const SECONDS = { import: 60, job: 180, exit: 5 };

interface Message {
  readonly envclass?: Result | 'imported';
}

/**
 * The user's module runs in a process of its own, whose stdout is our stderr. So nothing that it
 * prints, even straight to the descriptor as pino does, gets into the result, and it can always be stopped.
 */
export async function runInWorker(script: string, job: Job): Promise<Result> {
  const child = fork(script, [WORKER_FLAG], { stdio: ['inherit', 2, 2, 'ipc'] });
  let stage = 'import' as keyof typeof SECONDS;
  let deadline: NodeJS.Timeout | undefined;
  let result: Result | undefined;
  function enter(next: typeof stage): void {
    stage = next;
    clearTimeout(deadline);
    // An audit waits for nothing, and takes as long as the code base is large.
    if (stage === 'job' && job.command.name === 'audit') return;
    deadline = setTimeout(() => child.kill('SIGKILL'), SECONDS[stage] * 1000);
  }
  enter('import');
  // The module may send messages of its own, meant for a process manager.
  child.on('message', (message: Message | null) => {
    if (result || !message?.envclass) return;
    if (message.envclass !== 'imported') result = message.envclass;
    enter(result ? 'exit' : 'job');
  });
  child.send(job, () => undefined);
  const ended = once(child, 'close').finally(() => clearTimeout(deadline));
  const [code, signal] = (await ended) as [number | null, string | null];
  if (result) return result;
  if (child.killed) throw overdue(job, stage);
  throw new CommandError(
    `${job.command.file} ended the process (${signal ?? `exit code ${code}`}) before the command was done.`,
    'Importing it must not exit, nor may it or a source wait for something that never comes.',
    KEEP_APART,
  );
}

const KEEP_APART = 'Keep the class in a file of its own, and load the config in another.';

function overdue({ command: { file, name } }: Job, stage: keyof typeof SECONDS): CommandError {
  if (stage === 'import') {
    return new CommandError(`${file} was still being compiled or imported after ${SECONDS.import} s.`, KEEP_APART);
  }
  return new CommandError(
    `${name} was stopped after ${SECONDS.job} s. A source, a resolver or a rule of ${file} may be waiting for something that never comes.`,
    ...(name === 'store' ? ['A change may have been saved: see "envclass store history".'] : []),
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
    const importer = async (path: string): Promise<unknown> => {
      const exported = await importModule(path, job.command.tsconfig, script);
      // The job may not give way to the event loop, so the message must have left before it starts.
      await new Promise((sent) => host.send?.({ envclass: 'imported' }, sent));
      return exported;
    };
    void runJob(job, host.env, importer).then(answer);
  });
}
