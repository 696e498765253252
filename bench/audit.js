// Times `envclass audit` on 1, 500 and 5,000 generated files, with each compiler. It fails if ten times the files
// take more than 15 times as long, once the cost of starting, which the run on one file shows, is taken off.
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { dirname, join } = require('node:path');

const ROOT = join(__dirname, '..');
const SIZES = [1, 500, 5000];
const RUNS = 3;
const CONFIG = `const { EnvVar } = require('envclass');
class AppConfig {}
EnvVar({ type: Number })(AppConfig.prototype, 'port');
module.exports = { AppConfig };`;

const pathOf = (n) => `feature-${Math.floor(n / 20)}/service-${n}`;

/** About 60 lines, with two imports and two reads. */
function service(n) {
  const method = (m) => `
  /** Does not read process.env.PORT. */
  async find${m}(id: string, { limit = 10 }: Options = {}): Promise<Row[]> {
    const rows = await this.store.query<Row>('select * from t where id = $1', [id]);
    return rows.filter((row) => row.size > ${m}).slice(0, limit);
  }`;
  return `import { Store } from '../${pathOf(Math.floor(n / 2))}';
import { Injectable } from '@nestjs/common';
@Injectable()
export class Service${n} {
  port = Number(process.env.PORT);
  flag = process.env['FLAG_${n}'];
  constructor(private readonly store: Store) {}
${Array.from({ length: 10 }, (_, m) => method(m)).join('')}
}`;
}

function makeProject(path, compiler, size) {
  const place = (file) => (mkdirSync(dirname(join(path, file)), { recursive: true }), join(path, file));
  writeFileSync(place('config.js'), CONFIG);
  writeFileSync(place('tsconfig.json'), '{ "include": ["src"] }');
  for (let n = 0; n < size; n++) writeFileSync(place(`src/${pathOf(n)}.ts`), service(n));
  for (const name of ['package.json', 'dist'])
    cpSync(join(ROOT, name), place(`node_modules/envclass/${name}`), { recursive: true });
  const { dependencies } = require('../package.json');
  for (const name of [compiler, 'class-transformer', 'reflect-metadata', ...Object.keys(dependencies)])
    symlinkSync(join(ROOT, 'node_modules', name), place(`node_modules/${name}`));
}

/** The median, in milliseconds, of the whole command. */
function measure(compiler, size) {
  const cwd = mkdtempSync(join(tmpdir(), 'envclass-'));
  try {
    makeProject(cwd, compiler, size);
    const args = ['node_modules/envclass/dist/cli.js', 'audit', 'config.js', '--json'];
    const times = Array.from({ length: RUNS }, () => {
      const start = performance.now();
      const { stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8', maxBuffer: 2 ** 26 });
      const elapsed = performance.now() - start;
      assert.equal(stderr, '');
      const { files, reads } = JSON.parse(stdout);
      assert.deepEqual([files, reads.length], [size, 2 * size]);
      return elapsed;
    });
    return times.sort((a, b) => a - b)[RUNS >> 1];
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

for (const compiler of ['typescript', '@swc/core']) {
  const times = SIZES.map((size) => measure(compiler, size));
  const [start, small, large] = times;
  const growth = (large - start) / (small - start);
  const figures = SIZES.map((size, at) => `${size}: ${Math.round(times[at])} ms`).join(', ');
  console.log(
    `${compiler}  ${figures}. ${(large / small).toFixed(1)} x in all, ${growth.toFixed(1)} x without the start`,
  );
  if (growth > 15) process.exitCode = 1;
}
