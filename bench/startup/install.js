// Puts the packed build beside the other libraries, and compiles each program.
const { execFileSync } = require('node:child_process');
const { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const ts = require('typescript');

const modules = join(__dirname, 'node_modules');
const built = join(__dirname, '.build');

function installPackages() {
  const run = (command, args, cwd) => execFileSync(command, args, { cwd, encoding: 'utf8' }).trim();
  const [lock, installed] = [join(__dirname, 'package-lock.json'), join(modules, '.installed-lock.json')];
  if (!existsSync(installed) || !readFileSync(installed).equals(readFileSync(lock))) {
    run('npm', ['ci'], __dirname);
    copyFileSync(lock, installed);
  }
  const target = join(modules, 'envclass');
  for (const folder of [built, target]) {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder);
  }
  const tarball = run('npm', ['pack', '--silent', '--pack-destination', built], join(__dirname, '../..'));
  run('tar', ['-xzf', join(built, tarball.split('\n').at(-1)), '--strip-components=1'], target);
}

/** A program prints its values and its peak memory. Given a count, it also times that many warm loads. */
function compile({ source, by, esm }, fields, path) {
  const program = `${source}
    const warmLoads = Number(process.argv[2] ?? 0);
    Promise.resolve(load(process.env)).then((config) => {
      const env = warmLoads && { ...process.env };
      let start;
      for (let count = -warmLoads; count < warmLoads; count++) {
        if (count === 0) start = performance.now();
        config = load(env);
      }
      const micros = warmLoads && ((performance.now() - start) * 1000) / warmLoads;
      const values = [${fields.map((field) => `config.${field[by]}`)}];
      process.getBuiltinModule('fs').writeSync(1, JSON.stringify({ values, micros, kilobytes: process.resourceUsage().maxRSS }));
    });`;
  const compilerOptions = {
    target: 'ES2022',
    module: esm ? 'ES2022' : 'CommonJS',
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
  };
  const file = `${path}.${esm ? 'mjs' : 'cjs'}`;
  writeFileSync(file, ts.transpileModule(program, { compilerOptions }).outputText);
  return file;
}

/** Writes a config's programs and its .env file into a folder, and gives each program's file by its name. */
function installPrograms(name, { ENV_FILE, FIELDS, PROGRAMS }) {
  const folder = join(built, name);
  mkdirSync(folder);
  if (ENV_FILE) writeFileSync(join(folder, '.env'), ENV_FILE);
  return Object.fromEntries(
    Object.entries(PROGRAMS).map(([label, program]) => [
      label,
      compile(program, FIELDS, join(folder, label.replace(/\W+/g, '-'))),
    ]),
  );
}

module.exports = { installPackages, installPrograms };
