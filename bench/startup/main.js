// Cold start, warm load, memory and scaling of the packed build. It exits with 1 if a target is missed.
// Usage: node bench/startup/main.js [service] [cold] [warm] [scale] [nest] [instructions]
// With no part named it runs all but `instructions`, which needs valgrind and suits a busy machine.
const assert = require('node:assert/strict');
const { spawnSync, execFileSync } = require('node:child_process');
const { readFileSync } = require('node:fs');
const { cpus } = require('node:os');
const { dirname } = require('node:path');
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

/** Runs every name once a round, starting each round at another one, and gives the medians. */
function interleave(names, rounds, run) {
  const samples = new Map(names.map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (let step = 0; step < names.length; step++) {
      const name = names[(round + step) % names.length];
      samples.get(name).push(run(name));
    }
  }
  return (name, figure) => median(samples.get(name).map((sample) => sample[figure]));
}

function target(label, figure, limit) {
  console.log(`  ${figure <= limit ? 'ok  ' : 'MISS'} ${label}: ${figure.toFixed(2)} (at most ${limit})`);
  if (figure > limit) process.exitCode = 1;
}

function ratioOf(of, figure) {
  return (ours, theirs, limit) => target(`${ours} / ${theirs}`, of(ours, figure) / of(theirs, figure), limit);
}

const LIBRARIES = Object.keys(flat.files).filter((name) => !name.startsWith('Nest'));

function processTable(title, config, names, rounds) {
  const of = interleave(names, rounds, (name) => runProgram(config, name));
  console.log(`\n${title}, median of ${rounds} processes`);
  for (const name of names)
    console.log(
      `  ${name.padEnd(46)} ${of(name, 'millis').toFixed(1).padStart(6)} ms ${(of(name, 'kilobytes') / 1024).toFixed(1).padStart(6)} MB`,
    );
  return of;
}

const PARTS = {
  service() {
    const of = processTable('Cold start of a service', service, Object.keys(service.files), 101);
    const ratio = ratioOf(of, 'millis');
    ratio('envclass', 'envalid + dotenv', 1.15);
    ratio('envclass', 't3-env + dotenv', 0.65);
    ratio('envclass, ESM', 't3-env + dotenv, ESM', 0.65);
    ratio('envclass', 'class recipe + dotenv', 0.5);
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
    ratio('envclass', 't3-env', 0.65);
    ratio('envclass', 'class recipe', 0.5);
    ratio('envclass with rules', 'class recipe', 1.1);
    target('MB over the floor', (of('envclass', 'kilobytes') - of('floor', 'kilobytes')) / 1024, 3);
  },

  warm() {
    const names = LIBRARIES.slice(1);
    const of = interleave(names, 21, (name) => runProgram(flat, name, { args: ['3000'] }));
    console.log('\nWarm load, median of 21 processes of 3,000 loads');
    for (const name of names) console.log(`  ${name.padEnd(46)} ${of(name, 'micros').toFixed(1).padStart(6)} µs`);
    const ratio = ratioOf(of, 'micros');
    ratio('envclass', 'floor', 3);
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
      const [small, middle, large] = sizes.map((size) => of(size, 'millis'));
      target(
        `${scenario} (${[small, middle, large].map((ms) => ms.toFixed(1)).join(', ')} ms), worst step`,
        Math.max(middle / small, large / middle),
        15,
      );
    }
  },

  nest() {
    processTable(
      'NestJS 11 boot',
      flat,
      Object.keys(flat.files).filter((name) => name.startsWith('Nest')),
      21,
    );
  },
};

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
const timed = Object.keys(PARTS).filter((part) => part !== 'instructions');
for (const part of process.argv.length > 2 ? process.argv.slice(2) : timed) PARTS[part]();
