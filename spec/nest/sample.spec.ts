// compat/nest/run runs this spec again on other versions of Nest. It sets NEST_SAMPLE to its own build of the sample.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { ROOT } from '../support/folder';

const main = process.env['NEST_SAMPLE'] ?? '.build/samples/nest/main.js';
const advanced = join(dirname(main), 'advanced.js');

/** @param earlier The lines that the program prints before its address. */
async function withServer(
  program: string,
  earlier: string[],
  env: Record<string, string>,
  use: (url: string) => Promise<void>,
) {
  const child = spawn(process.execPath, [program], { cwd: ROOT, env: { PORT: '0', ...env } });
  const closed = once(child, 'close');
  try {
    const lines: string[] = [];
    for await (const line of createInterface(child.stdout)) if (lines.push(line) > earlier.length) break;
    expect(lines).toEqual([...earlier, expect.stringMatching(/^Listening on http:\/\/127\.0\.0\.1:\d+$/)]);
    await use(`${lines.at(-1)?.replace('Listening on ', '')}`);
  } finally {
    child.kill();
    await closed;
  }
}

const withSample = (env: Record<string, string>, use: (url: string) => Promise<void>) =>
  withServer(advanced, ['Mailer started'], env, (url) => use(`${url}/status`));

function failedStart(program: string, env: Record<string, string>) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [program], {
    cwd: ROOT,
    env: { ...env, NO_COLOR: '1' },
    encoding: 'utf8',
    timeout: 60_000,
  });
  return { status, stdout, titles: stderr.match(/(?<=ConfigError: ).*/g), variables: stderr.match(/(?<=^ +- )\w+/gm) };
}

test('the simplest sample answers with the injected value', () =>
  withServer(main, [], { SHOP_NAME: 'Tea Corner' }, async (url) => {
    expect(await (await fetch(url)).text()).toBe('Welcome to Tea Corner');
  }));

test('the simplest sample names the variable that it lacks', () => {
  const titles = ['AppConfig has 1 problem:'];
  expect(failedStart(main, {})).toEqual({ status: 1, stdout: '', titles, variables: ['SHOP_NAME'] });
});

test.each([
  ['disk', { STORAGE_S3_ENDPOINT: 'not read' }, 'uploads/logo.png'],
  ['s3', { STORAGE_DRIVER: 's3', STORAGE_S3_BUCKET: 'shop' }, 'https://s3.amazonaws.com/shop/logo.png'],
])('the sample boots with the %s driver, and answers over HTTP with its secret masked', (_name, env, logo) =>
  withSample(env, async (url) => {
    expect(await (await fetch(url)).json()).toEqual({
      readsFrom: { host: 'db-2', password: '********' },
      sender: 'shop@example.test',
      logo,
    });
  }),
);

test('the sample allows the listed origin, however it is spelt, and no other', () =>
  withSample({ CORS_ORIGINS: 'https://Shop.test:443/' }, async (url) => {
    const allowed = async (origin: string) =>
      (await fetch(url, { headers: { origin } })).headers.get('access-control-allow-origin');
    expect([await allowed('https://shop.test'), await allowed('https://other.test')]).toEqual([
      'https://shop.test',
      null,
    ]);
  }));

test.each([
  ['the feature', { MAIL_FROM: 'shop' }, 'MailConfig has 1 problem:', ['MAIL_FROM']],
  ['the chosen driver', { STORAGE_DRIVER: 's3' }, 'AppConfig has 1 problem:', ['STORAGE_S3_BUCKET']],
  ['both classes', { PORT: 'http', MAIL_FROM: 'shop' }, 'The configuration has 2 problems:', ['PORT', 'MAIL_FROM']],
])('the sample prints one report for %s and builds nothing that injects a config', (_name, env, title, variables) => {
  expect(failedStart(advanced, env)).toEqual({ status: 1, stdout: '', titles: [title], variables });
});
