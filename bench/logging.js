// JSON logging with a context in force, beside bare pino writing the same fields.
// Run `npm run build` first. It exits with 1 when a row is below the target.
const assert = require('node:assert');
const { execFileSync } = require('node:child_process');
const { mkdtempSync, readFileSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const path = require('node:path');

const TARGET = 0.85;
const RUNS = 15;
const WARM_UP = 20_000;
const LINES = 50_000;
const CONTEXT = { requestId: '6f1c2a9e-41d7-4b0a-9c55-0d3e8b7a1f24', userId: 4711 };

/** Each row has our LOG_CONCURRENCY, and the options that make pino's destination write in the same way. */
const ROWS = {
  'each line at once': { concurrency: 1, destination: { sync: true } },
  buffered: { concurrency: 32, destination: { sync: true, minLength: 4096 } },
};

/** Each gives a logger, and a function that writes lines with it. */
const CONTENDERS = {
  pino(row, file) {
    const pino = require('pino');
    const stream = pino.destination({ dest: file, ...row.destination });
    const logger = pino(stream);
    const { requestId, userId } = CONTEXT;
    return (count) => {
      for (let order = 0; order < count; order++) {
        logger.info({ requestId, userId, order, status: 'paid' }, 'Order updated');
      }
      if (row.concurrency > 1) stream.flush();
    };
  },
  envclass(row, file) {
    const { loadConfig } = require('envclass');
    const { createLogger, LogSettings, withLogContext } = require('envclass/logging');
    const env = { LOG_FORMAT: 'json', LOG_DESTINATION: `@${file}`, LOG_CONCURRENCY: String(row.concurrency) };
    const logger = createLogger(loadConfig(LogSettings, { env }));
    return (count) =>
      withLogContext(CONTEXT, () => {
        for (let order = 0; order < count; order++) logger.info({ order, status: 'paid' }, 'Order updated');
        logger.flush();
      });
  },
};

/** Runs in a process of its own, so that neither contender shapes how V8 compiles pino for the other. */
function measure(contender, row, file) {
  const write = CONTENDERS[contender](ROWS[row], file);
  write(WARM_UP);
  const start = performance.now();
  write(LINES);
  console.log((LINES / (performance.now() - start)) * 1000);
}

/** The output without the two values that differ between processes. */
function comparable(file) {
  const text = readFileSync(file, 'utf8').replace(/"(time|pid)":\d+/g, '"$1":0');
  assert.equal(text.split('\n').length - 1, WARM_UP + LINES, `${file} lacks lines`);
  return text;
}

function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

function compare(row, folder) {
  const rates = { pino: [], envclass: [] };
  for (let run = 0; run < RUNS; run++) {
    const outputs = (run % 2 ? ['pino', 'envclass'] : ['envclass', 'pino']).map((contender) => {
      const file = path.join(folder, `${contender}.log`);
      rmSync(file, { force: true });
      rates[contender].push(Number(execFileSync(process.execPath, [__filename, contender, row, file])));
      return comparable(file);
    });
    assert.ok(outputs[0] === outputs[1], 'The two loggers wrote different lines');
  }
  const [pino, envclass] = [median(rates.pino), median(rates.envclass)];
  const ratio = envclass / pino;
  const verdict = ratio >= TARGET ? 'ok' : 'MISSED';
  console.log(
    `JSON logging, ${row}: envclass ${Math.round(envclass)} lines/s, pino ${Math.round(pino)} lines/s, ` +
      `ratio ${ratio.toFixed(2)} (at least ${TARGET}) ${verdict}`,
  );
  if (!(ratio >= TARGET)) process.exitCode = 1;
}

if (process.argv.length > 2) measure(...process.argv.slice(2));
else {
  const folder = mkdtempSync(path.join(tmpdir(), 'envclass-bench-'));
  try {
    for (const row of Object.keys(ROWS)) compare(row, folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
