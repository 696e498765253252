import { appendFileSync, mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { Default, EnvVar, Secret, envFile, envFiles, secretsDir } from 'envclass';
import type { ConfigClass, Source, WatchOptions } from 'envclass';
import { configFile } from 'envclass/files';
import { inFolder } from '../support/folder';
import { watch } from './support';

// The files are real. The clock is not, so that "the writer paused for 100 ms" holds on a loaded machine.
beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

const pass = (milliseconds: number) => jest.advanceTimersByTimeAsync(milliseconds);
const rest = () => pass(3000);

class AppConfig {
  @EnvVar() @Default('localhost') host!: string;
  @EnvVar() @Default(80) port!: number;
  @Secret() @Default('none') token!: string;
}

/** Watches with the default interval, and lists each event in short. */
async function record(from: Source | Source[], options: WatchOptions = {}, type: ConfigClass<AppConfig> = AppConfig) {
  const watcher = await watch(type, from, { pollInterval: 200, ...options });
  const events: string[] = [];
  watcher.on('change', ({ current, paths }) => events.push(paths.map((path) => `${path}=${current[path]}`).join()));
  watcher.on('error', ({ issues }) => events.push(issues.map(({ kind, origin }) => `${kind} at ${origin}`).join()));
  return { watcher, events };
}

async function rested(...args: Parameters<typeof record>) {
  const recording = await record(...args);
  await rest();
  return recording;
}

test('a bad edit is reported once and changes nothing, and its repair is picked up', async () => {
  inFolder({ '.env': 'PORT=1' });
  const { watcher, events } = await rested(envFile('.env'));
  writeFileSync('.env', 'HOST=new\nPORT=x');
  await rest();
  expect(watcher.current).toMatchObject({ host: 'localhost', port: 1 });
  writeFileSync('.env', 'HOST=new\nPORT=22');
  await rest();
  expect(events).toEqual(['unreadable at .env:2', 'host=new,port=22']);
});

test('a change is picked up within two intervals', async () => {
  inFolder({ 'app.yaml': 'port: 1' });
  const { events } = await rested(configFile('app.yaml'));
  writeFileSync('app.yaml', 'port: 22');
  await pass(400);
  expect(events).toEqual(['port=22']);
});

test('an edit that changes no value fires nothing', async () => {
  inFolder({ '.env': 'PORT=1' });
  const { watcher, events } = await rested(envFile('.env'));
  const { current } = watcher;
  writeFileSync('.env', '# The port\nPORT=1');
  await rest();
  expect(events).toEqual([]);
  expect(watcher.current).toBe(current);
});

test('rename-on-save works again and again, and the gap in it is not taken for a removal', async () => {
  inFolder({ '.env': 'PORT=1' });
  const { events } = await rested(envFile('.env', { optional: true }));
  for (const port of [2, 3]) {
    writeFileSync('.env.new', `PORT=${port}`);
    renameSync('.env', '.env~');
    await pass(600);
    renameSync('.env.new', '.env');
    await rest();
  }
  expect(events).toEqual(['port=2', 'port=3']);
});

test('a half-written file is not swapped in, though each part of it is valid', async () => {
  inFolder({ '.env': 'HOST=old\nPORT=1' });
  const { events } = await rested(envFile('.env'));
  writeFileSync('.env', '');
  await pass(800);
  for (const part of ['HOST=n', 'ew\n', 'PORT=8', '0', '8', '1']) {
    appendFileSync('.env', part);
    await pass(150);
  }
  await rest();
  expect(events).toEqual(['host=new,port=8081']);
});

test('a file that stays empty, or stays away, counts in the end', async () => {
  inFolder({ '.env': 'PORT=1' });
  const { events } = await rested(envFile('.env'));
  writeFileSync('.env', '');
  await rest();
  rmSync('.env');
  await rest();
  symlinkSync('.env', '.env');
  await rest();
  expect(events).toEqual(['port=80', 'source at .env', 'source at .env']);
});

test('a file is picked up when it appears, in a directory that did not exist', async () => {
  inFolder();
  const { events } = await rested(envFiles({ dir: 'etc/app' }));
  mkdirSync('etc/app', { recursive: true });
  writeFileSync('etc/app/.env.local', 'PORT=2');
  await rest();
  expect(events).toEqual(['port=2']);
});

test("Kubernetes' swap of ..data gives one change for all its files", async () => {
  inFolder({ 'mount/..1/port': '1', 'mount/..1/token': 'a', 'mount/..2/port': '2', 'mount/..2/token': 'b' });
  symlinkSync('..1', 'mount/..data');
  for (const name of ['port', 'token']) symlinkSync(`..data/${name}`, `mount/${name}`);
  const directory = await rested(secretsDir('mount'));
  const single = await rested([], { env: { TOKEN_FILE: 'mount/token' } });
  for (const version of ['..2', '..1']) {
    symlinkSync(version, 'mount/..data_tmp');
    renameSync('mount/..data_tmp', 'mount/..data');
    await rest();
  }
  expect(directory.events).toEqual(['port=2,token=b', 'port=1,token=a']);
  expect(single.events).toEqual(['token=b', 'token=a']);
});

test('a file that an edit names is watched from then on, and must rest too', async () => {
  inFolder({ '.env': 'TOKEN_FILE=a', a: 'one' });
  const { events } = await rested(envFile('.env'));
  writeFileSync('.env', 'TOKEN_FILE=second');
  for (const part of 'written') {
    appendFileSync('second', part);
    await pass(150);
  }
  await rest();
  writeFileSync('second', 'rotated again');
  await rest();
  expect(events).toEqual(['token=written', 'token=rotated again']);
});

test('a change between the first read and the start of watching is not missed', async () => {
  inFolder({ '.env': 'PORT=1' });
  const read = jest.fn(() => {
    writeFileSync('.env', 'PORT=22');
    return {};
  });
  const { events } = await rested([envFile('.env'), { name: 'late', read }]);
  expect(events).toEqual(['port=22']);
  expect(read).toHaveBeenCalledTimes(1);
});

test('a reload is thrown away when a file changed while it ran', async () => {
  inFolder({ '.env': 'PORT=1' });
  const read = jest.fn(() => ({}));
  const { events } = await rested([envFile('.env'), { name: 'slow', read }]);
  read.mockImplementationOnce(() => {
    appendFileSync('.env', '33');
    return {};
  });
  writeFileSync('.env', 'PORT=22');
  await rest();
  expect(events).toEqual(['port=2233']);
});

test('reload() reads at once, and what it found is not reported a second time', async () => {
  inFolder({ '.env': 'PORT=1' });
  const { watcher, events } = await rested(envFile('.env'));
  writeFileSync('.env', 'PORT=bad');
  expect(await watcher.reload()).toMatchObject({ ok: false });
  await rest();
  expect(events).toEqual(['unreadable at .env:1']);
});

test('a slow reload() is not overtaken by the check of the files', async () => {
  inFolder({ '.env': 'PORT=1' });
  const read = jest.fn().mockReturnValueOnce({});
  const { watcher, events } = await record([envFile('.env'), { name: 'slow', read }]);
  read.mockReturnValueOnce(new Promise((resolve) => setTimeout(resolve, 1000, { HOST: 'late' })));
  void watcher.reload();
  await rest();
  expect(events).toEqual(['host=late']);
});

test('a device is not read again to check on it', async () => {
  let loads = 0;
  class Counted extends AppConfig {
    load = ++loads;
  }
  await record(envFile('/dev/null'), {}, Counted);
  const atStart = loads;
  await rest();
  expect(loads).toBe(atStart);
});

test('a warning is given once, wherever its line moves', async () => {
  inFolder({ '.env': 'PORTT=1' });
  const onWarning = jest.fn();
  await rested(envFile('.env'), { onWarning });
  writeFileSync('.env', 'HOSTT=a\nPORTT=1');
  await rest();
  expect(onWarning.mock.calls.map(([{ variable }]) => variable)).toEqual(['PORTT', 'HOSTT']);
});

test('close() leaves no timer, also from inside a listener', async () => {
  inFolder({ '.env': 'PORT=1' });
  const { watcher, events } = await rested(envFile('.env'));
  watcher.on('change', () => watcher.close());
  expect(jest.getTimerCount()).toBe(1);
  writeFileSync('.env', 'PORT=22');
  await rest();
  expect([events, jest.getTimerCount()]).toEqual([['port=22'], 0]);
});

test('a watcher with no files holds no timer', async () => {
  await rested([]);
  expect(jest.getTimerCount()).toBe(0);
});
