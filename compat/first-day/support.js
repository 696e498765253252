const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { mkdirSync, readFileSync, writeFileSync } = require('node:fs');
const { delimiter, dirname, join } = require('node:path');

const ROOT = join(__dirname, '../..');
const { WORK, TARBALL } = process.env;
const INSTALL = 'npm install --prefer-offline --ignore-scripts --no-audit --no-fund';

/** A new folder, and ways to work in it at a shell. `node` is the path of the Node to use. */
function newProject(name, node = process.execPath) {
  const cwd = join(WORK, name);
  mkdirSync(cwd);
  // npm keeps its own settings. Nothing else of our environment may set a variable of the class under test.
  const forNpm = Object.entries(process.env).filter(([key]) =>
    /^(?:HOME$|npm_config_)|proxy$|_CERTS?(?:_FILE)?$/i.test(key),
  );
  const env = {
    ...Object.fromEntries(forNpm),
    PATH: dirname(node) + delimiter + process.env.PATH,
    NO_COLOR: '1',
    npm_config_loglevel: 'error',
  };

  function run(command) {
    const { status, stdout, stderr } = spawnSync('bash', ['-ec', command], { cwd, env, encoding: 'utf8' });
    return { status, stdout, stderr };
  }
  function succeed(command) {
    const { status, stdout, stderr } = run(command);
    assert.equal(status, 0, `${command}\n${stdout}${stderr}`);
    return stdout;
  }
  return {
    cwd,
    run,
    succeed,
    install: (packages) => succeed(`${INSTALL} ${packages}`),
    read: (file) => readFileSync(join(cwd, file), 'utf8'),
    write(file, text) {
      mkdirSync(dirname(join(cwd, file)), { recursive: true });
      writeFileSync(join(cwd, file), text);
    },
  };
}

/** A page's code blocks. `info` is all that follows the opening fence. */
function blocksOf(page) {
  const text = readFileSync(join(ROOT, page), 'utf8');
  return [...text.matchAll(/^```(.*)\n([^]*?)^```$/gm)].map(([, info, code]) => ({ info, code }));
}

module.exports = { ROOT, TARBALL, blocksOf, newProject };
