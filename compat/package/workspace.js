const { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { run } = require('./command');
const { ROOT, readJson } = require('./tools');

const MANIFEST = readJson(join(ROOT, 'package.json'));
const PEERS = Object.keys(MANIFEST.peerDependencies);
const OPTIONAL_PEERS = PEERS.filter((name) => MANIFEST.peerDependenciesMeta[name]?.optional);
const REQUIRED_PEERS = PEERS.filter((name) => !OPTIONAL_PEERS.includes(name));

/** Each entry point: the name that users import, its folder in lib, and its declarations. */
const ENTRIES = Object.entries(MANIFEST.exports)
  .filter(([, target]) => target.types)
  .map(([subpath, { types }]) => ({ id: MANIFEST.name + subpath.slice(1), folder: subpath, types }));

/** `name@version`, at the version that the root's specs run on. */
const locked = (name) =>
  `${name}@${readJson(join(ROOT, 'package-lock.json')).packages[`node_modules/${name}`].version}`;
/** `name@version`, at the lowest version that our peer range allows. */
const lowest = (name) => `${name}@${/\d+\.\d+\.\d+/.exec(MANIFEST.peerDependencies[name])[0]}`;

/** Users' projects, in a folder outside the checkout, so that nothing resolves to our own node_modules. */
class Workspace {
  path = realpathSync(mkdtempSync(join(tmpdir(), 'envclass-compat-')));
  #tarball;
  #projects = new Map();

  /** The path of what `npm pack` makes. */
  tarball() {
    return (this.#tarball ??= run(['npm', 'pack', '--silent', '--pack-destination', this.path], ROOT).then((output) =>
      join(this.path, output.trim().split('\n').at(-1)),
    ));
  }

  /** A project with the tarball and these packages. Checks that give the same name share it. */
  project(name, packages) {
    if (!this.#projects.has(name)) {
      this.#projects.set(
        name,
        this.tarball().then((tarball) => this.install(name, [tarball, ...packages])),
      );
    }
    return this.#projects.get(name);
  }

  /** A new project with the scripts of fixtures/installed, after `npm install` of these packages. */
  async install(name, packages) {
    const path = folder(join(this.path, name), { 'package.json': { private: true } }, 'installed');
    await run(['npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...packages], path);
    return path;
  }

  remove() {
    rmSync(this.path, { recursive: true, force: true });
  }
}

/** Makes a folder with a copy of one in fixtures/, and with these files. An object is written as JSON. */
function folder(path, files, fixture) {
  mkdirSync(path, { recursive: true });
  if (fixture) cpSync(join(__dirname, 'fixtures', fixture), path, { recursive: true });
  for (const [name, content] of Object.entries(files)) {
    writeFileSync(join(path, name), typeof content === 'string' ? content : JSON.stringify(content));
  }
  return path;
}

module.exports = { ENTRIES, MANIFEST, OPTIONAL_PEERS, REQUIRED_PEERS, Workspace, folder, locked, lowest };
