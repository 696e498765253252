import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { messageOf } from '../text/message-of';
import { parseCommand } from './command';
import { init } from './init/init';
import { splitTarget } from './load/target';
import { handOver, otherCopy } from './other-copy';
import { failure, type Result } from './result';
import { screenOf } from './terminal/screen';
import { usage } from './usage';
import { runInWorker, serve, WORKER_FLAG } from './worker';

/** Runs the command that a process was started with. `script` is the file that Node ran. */
export async function start(host: NodeJS.Process, script: string): Promise<void> {
  if (host.argv[2] === WORKER_FLAG && host.send) {
    serve(host, script);
    return;
  }
  const { code, stdout = '', stderr = '' } = await dispatch(host, script).catch(failure);
  const problem = await write(host.stdout, stdout);
  const lost = problem ? failure(`cannot write the output: ${problem}`) : undefined;
  await write(host.stderr, stderr + (lost?.stderr ?? ''));
  host.exitCode = lost?.code ?? code;
}

async function dispatch(host: NodeJS.Process, script: string): Promise<Result> {
  const argv = host.argv.slice(2);
  const command = parseCommand(argv);
  if (command.name === 'help') return { code: 0, stdout: usage(command.topic) };
  if (command.name === 'version') {
    const { version } = JSON.parse(readFileSync(join(dirname(script), '../package.json'), 'utf8')) as {
      version: string;
    };
    return { code: 0, stdout: `${version}\n` };
  }
  const screens = { stdout: screenOf(host.stdout, host.env), stderr: screenOf(host.stderr, host.env) };
  if (command.name === 'init') return init(command, screens);
  const other = otherCopy(splitTarget(command.file).path, script);
  return other ? handOver(other, argv) : runInWorker(script, { command, screens });
}

/** Resolves with what went wrong. A reader that has had enough, such as `head`, is no failure. */
function write(stream: NodeJS.WriteStream, text: string): Promise<string | undefined> {
  if (text === '') return Promise.resolve(undefined);
  return new Promise((done) => {
    stream.on('error', () => undefined);
    stream.write(text, (error?: NodeJS.ErrnoException | null) => {
      done(error && error.code !== 'EPIPE' ? messageOf(error) : undefined);
    });
  });
}
