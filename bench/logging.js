// JSON logging with a context in force and ten secrets to look for, beside bare pino writing the same fields.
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
/** Of the usual kinds. Those with signs in them are searched for in several encodings, and the long ones in pieces. */
const SECRETS = {
  DATABASE_URL: 'postgres://shop:Zr4%2Fq8LmW2xT@db.internal:5432/orders?sslmode=verify-full',
  REDIS_URL: 'rediss://default:AVm3c9Qe7hK1pXn0@cache.internal:6380',
  HOOK: 'https://hooks.chat.test/services/T024BE7LD/B05QW8ZK2/x7Rk2mPq9LwV4nYc8HsD1fGa',
  JWT_SECRET: 'q3Jx+9vTb/0LmZk7cWn2RyHd5uEa8sGf1oPi6tYe4Kw=',
  SESSION_SECRET: '9f2c7be41a06d85e3b7c90f4a1d26e58c03b74a9e61f8d250c4e7a3b96d1f082',
  PAYMENT_KEY: 'pay_live_51Nq8ZkLm3Xv7TcRb2WdYh6Ef9GsJa4UoPi0KtVe',
  CLOUD_SECRET: 'hT6w/Yq2LcN8vXk+3RbZm5DsJ0aEu9GfPo1iKtWe',
  SMTP_PASSWORD: 'correct horse & battery staple',
  ADMIN_PASSWORD: 'S3cure!pa55#2026',
  CLIENT_SECRET: '0b9d6e52-7c3a-4f18-a2e4-5d81c6f7093b',
};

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
    const { EnvVar, loadConfig, Nested, Secret } = require('envclass');
    const { createLogger, LogSettings, withLogContext } = require('envclass/logging');
    const env = { LOG_FORMAT: 'json', LOG_DESTINATION: `@${file}`, LOG_CONCURRENCY: String(row.concurrency) };
    class AppConfig {}
    Nested(() => LogSettings)(AppConfig.prototype, 'log');
    for (const name of Object.keys(SECRETS)) {
      for (const decorate of [EnvVar(name, { type: String }), Secret()]) decorate(AppConfig.prototype, name);
    }
    const logger = createLogger(loadConfig(AppConfig, { env: { ...env, ...SECRETS } }).log);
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
