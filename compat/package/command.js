const { execFile } = require('node:child_process');

/** Runs a command to its end, and gives its exit status and all that it printed. */
function attempt([file, ...args], cwd, env = {}) {
  // NODE_PATH would let a project find packages that it has not installed.
  const options = { cwd, env: { ...process.env, NODE_PATH: '', NO_COLOR: '1', ...env }, timeout: 600_000 };
  return new Promise((resolve) => {
    execFile(file, args, { ...options, maxBuffer: 2 ** 26 }, (error, stdout, stderr) => {
      const output = stdout + stderr || (error?.message ?? '');
      resolve({ ok: !error, stdout, output });
    });
  });
}

/** Gives a command's standard output, and throws all that it printed if it fails. */
async function run(command, cwd, env) {
  const { ok, stdout, output } = await attempt(command, cwd, env);
  if (!ok) throw new Error(`${command.join(' ')} failed in ${cwd}:\n${output}`);
  return stdout;
}

module.exports = { attempt, run };
