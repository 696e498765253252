import { spawnSync } from 'node:child_process';
import { ROOT } from './folder';

/** Runs a built sample from the project's root, with only these variables. */
export function runSample(name: string, env: Record<string, string> = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [`.build/samples/${name}/main.js`], {
    cwd: ROOT,
    env,
    encoding: 'utf8',
  });
  return { status, stdout, stderr };
}
