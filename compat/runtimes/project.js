// Users' projects, made of the fixtures and of the recipes in docs/toolchains.md.
const { spawn, spawnSync } = require('node:child_process');
const { once } = require('node:events');
const { cpSync, mkdirSync, writeFileSync } = require('node:fs');
const { dirname, join } = require('node:path');

const QUIET = {
  PATH: dirname(process.execPath),
  NO_COLOR: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  DENO_NO_UPDATE_CHECK: '1',
  DENO_DIR: join(__dirname, '.build/deno-cache'),
};

const tool = (path) => join(__dirname, 'node_modules', path);

/** A new folder with a copy of fixtures/, and with these files. An object is written as JSON. */
function project(name, files) {
  const path = join(__dirname, '.build', name);
  cpSync(join(__dirname, 'fixtures'), path, { recursive: true });
  for (const [file, content] of Object.entries(files)) {
    mkdirSync(dirname(join(path, file)), { recursive: true });
    writeFileSync(join(path, file), typeof content === 'string' ? content : JSON.stringify(content));
  }
  return path;
}

/** Runs a command to its end, with no variables but these. */
function run([file, ...args], cwd, env) {
  const options = { cwd, env: { ...QUIET, ...env }, encoding: 'utf8', timeout: 600_000 };
  const { status, stdout, stderr } = spawnSync(file, args, options);
  return { status, stdout, stderr };
}

/** Starts a server, which is stopped when the test ends. */
function start(test, [file, ...args], cwd, env) {
  const child = spawn(file, args, { cwd, env: { ...QUIET, ...env }, timeout: 60_000 });
  const ended = once(child, 'close').then(([status]) => status);
  test.after(() => child.kill('SIGKILL'));
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text) => {
      output += text;
      child.emit('output');
    });
  }
  return {
    ended,
    output: () => output,
    /** Waits for the server to print something, and gives the match. */
    async printed(pattern) {
      const exit = ended.then(() => 'ended');
      while (!pattern.test(output)) {
        if ((await Promise.race([once(child, 'output'), exit])) === 'ended') {
          throw new Error(`The server ended before it printed ${pattern}:\n${output}`);
        }
      }
      return pattern.exec(output);
    },
  };
}

module.exports = { project, run, start, tool };
