import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { ROOT } from './folder';

/** Starts JavaScript in a process of its own, where 'envclass' is the built package. */
export function startScript(code: string, env: Record<string, string> = {}) {
  const child = spawn(process.execPath, ['-e', code], { cwd: ROOT, env, timeout: 100_000, killSignal: 'SIGKILL' });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text: string) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text: string) => (output.stderr += text));
  return {
    child,
    ended: once(child, 'close').then(([status]) => ({ status, ...output })),
    async printed(text: string) {
      while (!output.stdout.includes(text)) await once(child.stdout, 'data');
    },
  };
}
