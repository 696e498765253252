// Cold start, warm load, memory and scaling of the packed build. It exits with 1 if a target is missed.
// Usage: node bench/startup/main.js [service] [cold] [warm] [scale] [nest] [cache] [instructions]
// With no part named it runs all but the last two. `cache` needs Node 22 or newer.
// `instructions` needs valgrind, and suits a busy machine.
const assert = require('node:assert/strict');
const { spawnSync, execFileSync } = require('node:child_process');
const { readFileSync } = require('node:fs');
const { enableCompileCache } = require('node:module');
const { cpus } = require('node:os');
const { dirname, join } = require('node:path');
const FLAT = require('./flat');
const { SCENARIOS } = require('./scale');
const SERVICE = require('./service');

const installed = JSON.parse(execFileSync(process.execPath, [`${__dirname}/install.js`]));
const service = { ...SERVICE, files: installed.service };
const flat = { ...FLAT, files: installed.flat };
const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** Runs a program in a fresh process, which must load the right values with no warning. */
function runProgram({ ENV, FIELDS, files }, name, { launcher = [process.execPath], args = [] } = {}) {
  const [command, ...options] = launcher;
  const start = performance.now();
  const { error, stdout, stderr } = spawnSync(command, [...options, files[name], ...args], {
    env: ENV,
    // nest-typed-config takes class-transformer from two folders above the working directory.
    cwd: name.startsWith('Nest') ? `${__dirname}/node_modules/envclass` : dirname(files[name]),
  });
  const millis = performance.now() - start;
  assert.ifError(error);
  assert.equal(String(stderr), '', name);
  const { values, ...figures } = JSON.parse(stdout);
  assert.deepEqual(
    values,
    FIELDS.map(({ value }) => value),
    name,
  );
  return { millis, ...figures };
}

/** The instructions of all of a process's threads. V8's seeds are fixed, so that runs are alike. */
function countInstructions(name) {
  const valgrind = execFileSync('sh', ['-c', 'command -v valgrind'], { encoding: 'utf8' }).trim();
  const out = `${service.files[name]}.callgrind`;
  const callgrind = [valgrind, '--tool=callgrind', '--quiet', `--callgrind-out-file=${out}`];
  runProgram(service, name, { launcher: [...callgrind, process.execPath, '--hash-seed=1', '--random-seed=1'] });
  return Number(/^summary: (\d+)/m.exec(readFileSync(out, 'utf8'))[1]);
}

/** Runs every name once a round, starting each round at another one. The function that it gives lists one figure of each round. */
function interleave(names, rounds, run) {
  const samples = new Map(names.map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (let step = 0; step < names.length; step++) {
      const name = names[(round + step) % names.length];
      samples.get(name).push(run(name));
    }
  }
  return (name, figure) => samples.get(name).map((sample) => sample[figure]);
}

function target(label, figure, limit) {
  console.log(`  ${figure <= limit ? 'ok  ' : 'MISS'} ${label}: ${figure.toFixed(3)} (at most ${limit})`);
  if (figure > limit) process.exitCode = 1;
}

/**
 * The function that it gives prints a ratio, and checks it if it has a limit. It is the median of the rounds' own
 * ratios, because a machine's speed drifts less within a round than between rounds.
 */
function ratioOf(of, figure) {
  return (ours, theirs, limit) => {
    const label = `${ours} / ${theirs}`;
    const ratio = median(of(ours, figure).map((own, round) => own / of(theirs, figure)[round]));
    if (limit === undefined) console.log(`       ${label}: ${ratio.toFixed(2)}`);
    else target(label, ratio, limit);
  };
}

const LIBRARIES = Object.keys(flat.files).filter((name) => !name.startsWith('Nest'));

function processTable(title, config, names, rounds) {
  const of = interleave(names, rounds, (name) => runProgram(config, name));
  printTable(`${title}, median of ${rounds} processes`, names, of);
  return of;
}

function printTable(title, names, of) {
  console.log(`\n${title}`);
  for (const name of names)
    console.log(
      `  ${name.padEnd(46)} ${median(of(name, 'millis')).toFixed(1).padStart(6)} ms ${(median(of(name, 'kilobytes')) / 1024).toFixed(1).padStart(6)} MB`,
    );
}

const PARTS = {
  service() {
    const of = processTable('Cold start of a service', service, Object.keys(service.files), 101);
    const ratio = ratioOf(of, 'millis');
    ratio('envclass', 'envalid + dotenv', 1.4);
    ratio('envclass', 't3-env + dotenv');
    ratio('envclass, ESM', 't3-env + dotenv, ESM');
    ratio('envclass', 'class recipe + dotenv');
  },

  cache() {
    assert.ok(enableCompileCache, 'This part needs Node 22.8 or newer.');
    const names = ['envalid + dotenv', 'envclass'];
    const cached = { ...service, ENV: { ...service.ENV, NODE_COMPILE_CACHE: join(__dirname, '.build/compile-cache') } };
    for (const name of names) runProgram(cached, name);
    const runs = Object.fromEntries(
      names.flatMap((name) => [
        [name, () => runProgram(service, name)],
        [`${name}, cached`, () => runProgram(cached, name)],
      ]),
    );
    const of = interleave(Object.keys(runs), 101, (name) => runs[name]());
    printTable("Cold start of a service with Node's compile cache, median of 101 processes", Object.keys(runs), of);
  },

  instructions() {
    console.log('\nCold start of a service, in millions of instructions');
    const counts = new Map(Object.keys(service.files).map((name) => [name, countInstructions(name)]));
    for (const [name, count] of counts) {
      const ratio = (count / counts.get('envalid + dotenv')).toFixed(2);
      console.log(`  ${name.padEnd(46)} ${(count / 1e6).toFixed(1).padStart(6)} ${ratio.padStart(6)} ×`);
    }
  },

  cold() {
    const of = processTable('Cold start of a flat config', flat, LIBRARIES, 61);
    const ratio = ratioOf(of, 'millis');
    ratio('envclass', 't3-env');
    ratio('envclass', 'class recipe');
    ratio('envclass with rules', 'class recipe');
  },

  warm() {
    const names = LIBRARIES.slice(1);
    const of = interleave(names, 21, (name) => runProgram(flat, name, { args: ['3000'] }));
    console.log('\nWarm load, median of 21 processes of 3,000 loads');
    for (const name of names)
      console.log(`  ${name.padEnd(46)} ${median(of(name, 'micros')).toFixed(1).padStart(6)} µs`);
    const ratio = ratioOf(of, 'micros');
    ratio('envclass', 'floor');
    ratio('envclass', 'convict', 0.5);
    ratio('envclass with rules', 'class recipe', 2);
  },

  scale() {
    const sizes = ['100', '1000', '10000'];
    console.log('\nFirst load of 100, 1,000 and 10,000 fields, median of 21 processes');
    for (const scenario of Object.keys(SCENARIOS)) {
      const of = interleave(sizes, 21, (size) => ({
        millis: Number(execFileSync(process.execPath, [`${__dirname}/scale.js`, scenario, size])),
      }));
      const [small, middle, large] = sizes.map((size) => median(of(size, 'millis')));
      target(
        `${scenario} (${[small, middle, large].map((ms) => ms.toFixed(1)).join(', ')} ms), worst step`,
        Math.max(middle / small, large / middle),
        15,
      );
    }
  },

  nest() {
    const names = Object.keys(flat.files).filter((name) => name.startsWith('Nest'));
    const ratio = ratioOf(processTable('NestJS 11 boot', flat, names, 151), 'millis');
    ratio('Nest with EnvModule and rules', 'Nest with @nestjs/config and the class recipe', 1.03);
    ratio('Nest with EnvModule and rules', 'Nest with nest-typed-config', 1.03);
  },
};

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
const timed = Object.keys(PARTS).filter((part) => part !== 'cache' && part !== 'instructions');
for (const part of process.argv.length > 2 ? process.argv.slice(2) : timed) PARTS[part]();
