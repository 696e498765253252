// Installs the package as users do, and runs it.
const assert = require('node:assert/strict');
const { cpSync, existsSync, readdirSync, writeFileSync } = require('node:fs');
const { basename, join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { attempt, run } = require('../command');
const { ESBUILD, NODES, ROOT, tool } = require('../tools');
const { ENTRIES, MANIFEST, OPTIONAL_PEERS } = require('../workspace');
const { NEEDS, SUBPATHS, bareProject, fullProject } = require('./projects');

const NODE = process.execPath;
const NOT_COMMITTED = ['.git', '.build', 'node_modules', 'dist', 'coverage'];

function install(workspace) {
  const onTarball = (command) => async () => run([NODE, ...command, await workspace.tarball()], workspace.path);
  const inBare = (check) => async () => check(await bareProject(workspace));
  const inFull = (check) => async () => check(await fullProject(workspace));
  return [
    {
      name: 'from a git URL, it works by require and by import',
      run: async () => runsItsJob(await fromGit(workspace)),
    },
    { name: 'from the tarball, with no optional peer, it works by require and by import', run: inBare(runsItsJob) },
    { name: 'the command starts', run: inBare(commandStarts) },
    { name: 'the tarball holds only the build and the manual', run: inBare(holdsNoMore) },
    { name: 'the main entry loads only reflect-metadata and class-transformer', run: inBare(loadsNoMore) },
    { name: 'every entry point loads from an ESM bundle, with no optional peer', run: inBare(loadsFromBundle) },
    { name: 'publint', run: onTarball([tool('publint/src/cli.js'), 'run', '--strict']) },
    { name: 'are the types wrong', run: onTarball([tool('@arethetypeswrong/cli/dist/index.js')]) },
    { name: 'import and require give the same exports', run: inFull(sameExports) },
    { name: "vitest's spyOn replaces the functions of every entry point", run: inFull(spiesOn) },
    ...SUBPATHS.flatMap(({ id }) => [
      { name: `${id} shares the main entry's classes`, run: inFull((path) => run([NODE, 'one-copy.mjs', id], path)) },
      {
        name: `${id} works with no optional peer, or names the one to install`,
        run: inBare((path) => withoutPeer(id, path)),
      },
    ]),
  ];
}

/** The repository is a copy of the working tree, so that uncommitted changes count. */
async function fromGit(workspace) {
  const repository = join(workspace.path, 'repository');
  cpSync(ROOT, repository, {
    recursive: true,
    filter: (path) => path === ROOT || !NOT_COMMITTED.includes(basename(path)),
  });
  const git = ['git', '-c', 'user.name=compat', '-c', 'user.email=compat@example.test', '-c', 'commit.gpgsign=false'];
  for (const args of [['init'], ['add', '.'], ['commit', '-m', 'Copy']]) await run([...git, ...args], repository);
  return workspace.install('from-git', [`git+${pathToFileURL(repository)}`]);
}

async function runsItsJob(path) {
  assert.deepEqual(
    OPTIONAL_PEERS.filter((name) => existsSync(join(path, 'node_modules', name))),
    [],
  );
  for (const node of NODES) {
    for (const script of ['by-require.cjs', 'by-import.mjs']) {
      const { output } = await attempt([node.path, script], path, { PORT: '8080', TOKEN: 'hunter2' });
      assert.equal(output, '{"port":8080,"token":"********"}\n');
    }
  }
}

async function commandStarts(path) {
  assert.equal(await run([join(path, 'node_modules/.bin/envclass'), '--version'], path), `${MANIFEST.version}\n`);
}

function holdsNoMore(path) {
  const names = readdirSync(join(path, 'node_modules/envclass')).sort();
  assert.deepEqual(names, ['LICENSE', 'README.md', 'dist', 'docs', 'package.json']);
}

async function loadsNoMore(path) {
  const script = "require('./by-require.cjs'); Object.keys(require.cache).join('\\n')";
  const loaded = await run([NODE, '-p', script], path, { PORT: '8080', TOKEN: 'hunter2' });
  const packages = new Set(loaded.match(/(?<=\/node_modules\/)[^/]+/g));
  assert.deepEqual([...packages].sort(), ['class-transformer', 'envclass', 'reflect-metadata']);
  const files = SUBPATHS.map(({ folder }) => join('envclass', MANIFEST.exports[folder].default));
  assert.deepEqual(
    files.filter((file) => loaded.includes(file)),
    [],
  );
}

async function sameExports(path) {
  for (const node of NODES) await run([node.path, 'same-exports.mjs', ...ENTRIES.map(({ id }) => id)], path);
}

function spiesOn(path) {
  const vitest = [NODES.at(-1).path, tool('vitest/vitest.mjs'), 'run', '--globals', 'spy.test.mjs'];
  return run(vitest, path, { ENTRIES: ENTRIES.map(({ id }) => id).join(' ') });
}

async function loadsFromBundle(path) {
  const imports = SUBPATHS.map(({ id }, index) => `export * as entry${index} from '${id}';\n`).join('');
  writeFileSync(join(path, 'entries.mjs'), imports);
  await run(
    [ESBUILD, 'entries.mjs', '--bundle', '--minify', '--platform=node', '--format=esm', '--outfile=bundle.mjs'],
    path,
  );
  await run([NODE, 'bundle.mjs'], path);
}

async function withoutPeer(id, path) {
  const { peer, call = '' } = NEEDS[id] ?? {};
  const script = `const { loadConfig } = require('envclass'); const entry = require('${id}');
    try { ${call} } catch (error) { console.log(error.message); }`;
  const { ok, output } = await attempt([NODE, '-e', script], path);
  assert.ok(ok, output);
  if (call) assert.match(output, new RegExp(`npm install ${peer}\\b`));
}

module.exports = { install };
