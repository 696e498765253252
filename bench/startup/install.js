// Puts the packed build beside the other libraries, compiles each program, and prints their files.
// It is a process of its own: with the compiler in memory, main.js would add milliseconds to every start that it times.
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

/** Writes a config's programs and its .env file into a folder of its name. */
function installPrograms(config) {
  const { ENV_FILE, FIELDS, PROGRAMS } = require(`./${config}`);
  mkdirSync(join(built, config));
  if (ENV_FILE) writeFileSync(join(built, config, '.env'), ENV_FILE);
  const files = {};
  for (const [name, program] of Object.entries(PROGRAMS)) {
    files[name] = compile(program, FIELDS, join(built, config, name.replace(/\W+/g, '-')));
  }
  return files;
}

installPackages();
console.log(JSON.stringify({ service: installPrograms('service'), flat: installPrograms('flat') }));
