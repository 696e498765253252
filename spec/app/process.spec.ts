import { startScript } from '../support/script';

/** A real process with a buffered logger and one resource, which runs this action. */
function start(action: string, options = '{}') {
  const code = `
    const { setTimeout: sleep } = require('node:timers/promises');
    const { createLogger, LogSettings } = require('envclass/logging');
    function loadApp({ own }) {
      const logger = createLogger(require('envclass').loadConfig(LogSettings));
      own('pool', () => logger.info('released'));
      return { logger };
    }
    require('envclass/app').runApp(loadApp, async ({ logger }, { signal }) => { logger.info('ready'); ${action} }, ${options});`;
  const script = startScript(code, { LOG_FORMAT: 'json', LOG_CONCURRENCY: '100' });
  const ended = script.ended.then(({ stdout, ...rest }) => ({ ...rest, messages: stdout.match(/(?<="msg":")[^"]*/g) }));
  return { ...script, ended };
}

test.each([
  ['succeeds', '', 0, []],
  ['sets its own exit code', 'process.exitCode = 3', 3, []],
  ['throws, and leaves a timer', 'setInterval(() => {}, 1000); throw new Error("No")', 1, ['The application failed']],
  [
    'drops a rejection',
    'Promise.reject(new Error("No")); await sleep(1e6, 0, { signal })',
    1,
    ['The application failed'],
  ],
  [
    'can never end',
    'await new Promise(() => {})',
    1,
    ['The application is waiting for something that can no longer happen.'],
  ],
])('an action that %s', async (_name, action, status, reports) => {
  expect(await start(action).ended).toEqual({ status, stderr: '', messages: ['ready', ...reports, 'released'] });
});

test.each([
  ['SIGINT', 130],
  ['SIGTERM', 143],
] as const)('%s stops an action that heeds the signal', async (name, status) => {
  const app = start('await sleep(1e6, 0, { signal })');
  await app.printed('ready');
  app.child.kill(name);
  expect(await app.ended).toEqual({ status, stderr: '', messages: ['ready', 'released'] });
});

test('SIGTERM ends an action that ignores the signal, after the timeout', async () => {
  const app = start('await sleep(1e6)', '{ timeout: 50 }');
  await app.printed('ready');
  app.child.kill('SIGTERM');
  expect(await app.ended).toEqual({
    status: 143,
    stderr: '',
    messages: ['ready', 'The application was told to stop, and did not finish within 50 ms.', 'released'],
  });
});

test('a failure does not cut off long output', async () => {
  const code = `require('envclass/app').runApp(() => ({}), () => { console.log('x'.repeat(2e6)); throw 'No'; });`;
  const { status, stdout, stderr } = await startScript(code).ended;
  expect([status, stdout.length, stderr]).toEqual([1, 2e6 + 1, "The application failed: 'No'\n"]);
});
