// compat/nest/run runs this spec again on other versions of Nest. It sets NEST_SAMPLE to its own build of the sample.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { ROOT } from '../support/folder';

const main = process.env['NEST_SAMPLE'] ?? '.build/samples/nest/main.js';

test('the sample boots and answers over HTTP with its secret masked', async () => {
  const child = spawn(process.execPath, ['--env-file=samples/nest/good.env', main], { cwd: ROOT, env: { PORT: '0' } });
  const closed = once(child, 'close');
  try {
    const lines: string[] = [];
    for await (const line of createInterface(child.stdout)) if (lines.push(line) === 2) break;
    expect(lines).toEqual(['Mailer started', expect.stringMatching(/^Listening on http:\/\/127\.0\.0\.1:\d+$/)]);
    const response = await fetch(`${lines[1]?.replace('Listening on ', '')}/status`);
    expect(await response.json()).toEqual({
      readsFrom: { host: 'db-2', password: '********' },
      sender: 'shop@example.test',
    });
  } finally {
    child.kill();
    await closed;
  }
});

test.each([
  ['the feature', { MAIL_FROM: 'shop' }, 'MailConfig has 1 problem:', ['MAIL_FROM']],
  ['both classes', { PORT: 'http', MAIL_FROM: 'shop' }, 'The configuration has 2 problems:', ['PORT', 'MAIL_FROM']],
])('the sample prints one report for %s and builds nothing that injects a config', (_name, env, title, variables) => {
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--env-file=samples/nest/good.env', main], {
    cwd: ROOT,
    env: { ...env, NO_COLOR: '1' },
    encoding: 'utf8',
    timeout: 60_000,
  });
  expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
  expect(stderr.match(/(?<=ConfigError: ).*/g)).toEqual([title]);
  expect(stderr.match(/(?<=^ +- )\w+/gm)).toEqual(variables);
});
