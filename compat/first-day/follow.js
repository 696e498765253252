// Follows a page of the manual in a project, block by block from the top, as a reader would.
//   ```<any> file=NAME        is saved under that name, in place of any earlier file
//   ```sh                     is run, and must succeed. A `cd` lasts for the rest of the page.
//   ```sh fails               is run, and must fail
//   ```sh serves=PORT         starts a server. It is stopped at the next file, the next server, or the end of the page.
//   ```text output            is all that the command before it prints, with /app for the folder
//   ```text output=part       is a part of what that command prints
//   ```<any> checked-by=PATH  is left to that file
// A command gets the packed envclass, and every other package in the version that versions.json gives.
const assert = require('node:assert/strict');
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { readFileSync } = require('node:fs');
const { connect } = require('node:net');
const { join } = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { TARBALL, WORK, blocksOf } = require('./support');
const VERSIONS = require('./versions.json');

function pinned(word) {
  if (word.startsWith('-')) return word;
  if (word === 'envclass') return TARBALL;
  const [, name, major] = /^(.+?)(?:@(\d+))?$/.exec(word);
  assert.ok(VERSIONS[name]?.startsWith(major ? `${major}.` : ''), `versions.json has no version of ${word}`);
  return `${name}@${VERSIONS[name]}`;
}

function withVersions(commands) {
  return commands
    .replace(/^npm install (.+)$/gm, (_, words) => `npm install ${words.split(' ').map(pinned).join(' ')}`)
    .replace(/^npx (@\S+)/gm, (_, name) => `npx --yes ${pinned(name)}`);
}

function isListening(port) {
  const socket = connect(port, 'localhost');
  return once(socket, 'connect')
    .then(() => true)
    .catch(() => false)
    .finally(() => socket.destroy());
}

/** Waits until the command listens on the port, and gives the function that stops it. */
async function serve({ cwd, env }, command, port) {
  assert.equal(await isListening(port), false, `Port ${port} is in use`);
  const server = spawn('bash', ['-ec', `exec 2>&1\n${command}`], { cwd, env, detached: true });
  let output = '';
  server.stdout.on('data', (chunk) => (output += chunk));
  const stop = async () => {
    if (server.exitCode === null) process.kill(-server.pid, 'SIGKILL');
    while (await isListening(port)) await sleep(100);
  };
  const deadline = Date.now() + 120_000;
  while (!(await isListening(port))) {
    if (server.exitCode !== null || Date.now() > deadline) {
      await stop();
      assert.fail(`${command} did not listen on port ${port}:\n${output}`);
    }
    await sleep(200);
  }
  return stop;
}

function runBlock(project, { info, code }, next) {
  const lastFolder = join(WORK, 'last-folder');
  const { status, stdout } = project.run(`exec 2>&1\ntrap 'pwd > ${lastFolder}' EXIT\n${withVersions(code)}`);
  project.cwd = readFileSync(lastFolder, 'utf8').trim();
  const printed = stdout.replaceAll(project.cwd, '/app');
  assert.equal(status !== 0, /\bfails\b/.test(info), `${code}exited with ${status}:\n${printed}`);
  if (next?.info.endsWith(' output')) assert.equal(printed, next.code);
  if (next?.info.endsWith(' output=part')) assert.ok(printed.includes(next.code), `${code}printed:\n${printed}`);
}

async function follow(page, project) {
  const blocks = blocksOf(page);
  let stopServer;
  try {
    for (const [index, block] of blocks.entries()) {
      const { info, code } = block;
      const file = /\bfile=(\S+)/.exec(info)?.[1];
      const port = /\bserves=(\d+)/.exec(info)?.[1];
      if (file || port) {
        await stopServer?.();
        stopServer = undefined;
      }
      if (file) project.write(file, code);
      else if (port) stopServer = await serve(project, code, Number(port));
      else if (info.includes('checked-by=')) continue;
      else if (/^sh\b/.test(info)) runBlock(project, block, blocks[index + 1]);
      else {
        const isCompared = / output(?:=part)?$/.test(info) && /^sh(?: fails)?$/.test(blocks[index - 1]?.info);
        assert.ok(isCompared, `Nothing checks this block of ${page}:\n${code}`);
      }
    }
  } finally {
    await stopServer?.();
  }
}

module.exports = { follow, runBlock, serve };
