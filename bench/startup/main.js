// Cold start, warm load, memory and scaling of the packed build. It exits with 1 if a target is missed.
// Usage: node bench/startup/main.js [cold] [warm] [scale] [nest]
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { cpus } = require('node:os');
const { install } = require('./install');
const { FIELDS } = require('./programs');
const { SCENARIOS } = require('./scale');

const files = install();
const env = Object.fromEntries(FIELDS.map(({ name, text }) => [name, text]));
// nest-typed-config takes class-transformer from two folders above the working directory.
const cwd = `${__dirname}/node_modules/envclass`;
const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

function runProgram(name, ...args) {
  const start = performance.now();
  const output = execFileSync(process.execPath, [files[name], ...args], { env, cwd });
  const millis = performance.now() - start;
  const { values, ...figures } = JSON.parse(output);
  assert.deepEqual(
    values,
    FIELDS.map(({ value }) => value),
    name,
  );
  return { millis, ...figures };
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

const LIBRARIES = Object.keys(files).filter((name) => !name.startsWith('Nest'));

function processTable(title, names, rounds) {
  const of = interleave(names, rounds, (name) => runProgram(name));
  console.log(`\n${title}, median of ${rounds} processes`);
  for (const name of names)
    console.log(
      `  ${name.padEnd(46)} ${of(name, 'millis').toFixed(1).padStart(6)} ms ${(of(name, 'kilobytes') / 1024).toFixed(1).padStart(6)} MB`,
    );
  return of;
}

const PARTS = {
  cold() {
    const of = processTable('Cold start', LIBRARIES, 61);
    const ratio = (ours, theirs, limit) =>
      target(`${ours} / ${theirs}`, of(ours, 'millis') / of(theirs, 'millis'), limit);
    ratio('envclass', 't3-env', 0.65);
    ratio('envclass', 'class recipe', 0.5);
    ratio('envclass with rules', 'class recipe', 1.1);
    target('MB over the floor', (of('envclass', 'kilobytes') - of('floor', 'kilobytes')) / 1024, 3);
  },

  warm() {
    const names = LIBRARIES.slice(1);
    const of = interleave(names, 21, (name) => runProgram(name, '3000'));
    console.log('\nWarm load, median of 21 processes of 3,000 loads');
    for (const name of names) console.log(`  ${name.padEnd(46)} ${of(name, 'micros').toFixed(1).padStart(6)} µs`);
    const ratio = (ours, theirs, limit) =>
      target(`${ours} / ${theirs}`, of(ours, 'micros') / of(theirs, 'micros'), limit);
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
      Object.keys(files).filter((name) => name.startsWith('Nest')),
      21,
    );
  },
};

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
for (const part of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) PARTS[part]();
