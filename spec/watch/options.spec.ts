import { writeFileSync } from 'node:fs';
import { Config, Default, envFile, EnvVar, Nested, read, Secret, watchConfig } from 'envclass';
import { inFolder } from '../support/folder';
import { nextChange, watch } from './support';

class S3 {
  @EnvVar() bucket!: string;
}

@Config({ prefix: 'APP_', separator: '__', ignore: [/^APP_OTEL/] })
class AppConfig {
  @EnvVar() @Default('disk') driver!: string;
  @Nested(() => S3, { prefix: 'S3__', when: (app: AppConfig) => app.driver === 's3' }) s3?: S3;
  @EnvVar({ fromFile: true }) @Default('localhost') host!: string;
  @EnvVar({ defaultFrom: (app: AppConfig) => `http://${app.host}` }) url!: string;
  @EnvVar({ requiredWhen: (app: AppConfig) => app.driver === 'ftp' }) user?: string;
  @EnvVar({ type: read.int(), lenient: true }) @Default(1) workers!: number;
}

async function start(text: string, options = {}) {
  inFolder({ '.env': text, host: 'first.test' });
  const warnings: string[] = [];
  const watcher = await watch(AppConfig, envFile('.env'), {
    onWarning: ({ message }) => warnings.push(message),
    ...options,
  });
  watcher.on('error', () => {});
  const edit = (next: string) => (writeFileSync('.env', next), watcher.reload());
  return { watcher, warnings, edit };
}

test('a section comes and goes with its switch', async () => {
  const { watcher, warnings, edit } = await start('APP_S3__BUCKET=photos\nAPP_OTEL_NAME=shop');
  const [came] = await Promise.all([nextChange(watcher), edit('APP_DRIVER=s3\nAPP_S3__BUCKET=photos')]);
  const [went] = await Promise.all([nextChange(watcher), edit('APP_S3__BUCKET=other')]);
  expect([came.paths, came.current.s3]).toEqual([['driver', 's3.bucket'], { bucket: 'photos' }]);
  expect([went.paths, went.current.s3, warnings]).toEqual([['driver', 's3.bucket'], undefined, []]);
});

test('a field that an edit makes required fails the reload', async () => {
  const { edit } = await start('');
  expect(await edit('APP_DRIVER=ftp')).toMatchObject({
    error: { issues: [{ kind: 'missing', variable: 'APP_USER' }] },
  });
});

test('the file of a fromFile field is watched, and a default follows the field that it is made from', async () => {
  const { watcher } = await start('APP_HOST_FILE=host');
  writeFileSync('host', 'second.test');
  expect(await nextChange(watcher)).toMatchObject({ paths: ['host', 'url'], current: { url: 'http://second.test' } });
});

test('a bad edit of a lenient field gives its default and one warning', async () => {
  const { warnings, edit } = await start('APP_WORKERS=4');
  await edit('APP_WORKERS=many');
  expect(await edit('APP_WORKERS=many')).toMatchObject({ ok: true, value: { workers: 1 } });
  expect(warnings).toEqual([
    'APP_WORKERS is "many" (.env:1). Expected a whole number. The default, "1", is used instead.',
  ]);
});

test.each(['APP_WORKERS=many', 'APP_WORKRES=2'])('under strict, %s leaves the last config', async (text) => {
  const { watcher, edit } = await start('APP_WORKERS=4', { strict: true });
  expect([(await edit(text)).ok, watcher.current.workers]).toEqual([false, 4]);
});

test('exported values stay the values of their file, also after a secret was unset', async () => {
  class Exporting {
    @EnvVar() watchedRegion!: string;
    @Secret({ unset: true }) watchedKey!: string;
  }
  inFolder({ '.env': 'WATCHED_REGION=north\nWATCHED_OTHER=1' });
  jest.replaceProperty(process, 'env', { WATCHED_KEY: 'first-secret' });
  const watcher = await watchConfig(Exporting, { sources: [envFile('.env')], exportEnv: true, unknown: 'ignore' });
  try {
    expect(process.env).toEqual({ WATCHED_REGION: 'north', WATCHED_OTHER: '1' });
    writeFileSync('.env', 'WATCHED_REGION=south');
    expect({ ...(await nextChange(watcher)).current }).toEqual({ watchedRegion: 'south', watchedKey: 'first-secret' });
    expect(process.env).toEqual({ WATCHED_REGION: 'south' });
  } finally {
    await watcher.close();
  }
});
