const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { mkdirSync, readFileSync, writeFileSync } = require('node:fs');
const { delimiter, dirname, join } = require('node:path');

const ROOT = join(__dirname, '../..');
const { WORK, TARBALL } = process.env;

/** A new folder, and ways to work in it at a shell. `node` is the path of the Node to use. */
function newProject(name, node = process.execPath) {
  // npm keeps its own settings. Nothing else of our environment may set a variable of the class under test.
  const forNpm = Object.entries(process.env).filter(([key]) =>
    /^(?:HOME$|npm_config_)|proxy$|_CERTS?(?:_FILE)?$/i.test(key),
  );
  const project = {
    cwd: join(WORK, name),
    env: {
      ...Object.fromEntries(forNpm),
      PATH: dirname(node) + delimiter + process.env.PATH,
      NO_COLOR: '1',
      npm_config_loglevel: 'error',
      npm_config_prefer_offline: 'true',
      npm_config_audit: 'false',
      npm_config_fund: 'false',
    },
    run(command) {
      const { cwd, env } = project;
      const { status, stdout, stderr } = spawnSync('bash', ['-ec', command], { cwd, env, encoding: 'utf8' });
      return { status, stdout, stderr };
    },
    succeed(command) {
      const { status, stdout, stderr } = project.run(command);
      assert.equal(status, 0, `${command}\n${stdout}${stderr}`);
      return stdout;
    },
    install: (packages) => project.succeed(`npm install --ignore-scripts ${packages}`),
    read: (file) => readFileSync(join(project.cwd, file), 'utf8'),
    write(file, text) {
      mkdirSync(dirname(join(project.cwd, file)), { recursive: true });
      writeFileSync(join(project.cwd, file), text);
    },
  };
  mkdirSync(project.cwd);
  return project;
}

/** A page's code blocks. `info` is all that follows the opening fence. */
function blocksOf(page) {
  const text = readFileSync(join(ROOT, page), 'utf8');
  return [...text.matchAll(/^```(.*)\n([^]*?)^```$/gm)].map(([, info, code]) => ({ info, code }));
}

module.exports = { ROOT, TARBALL, WORK, blocksOf, newProject };
