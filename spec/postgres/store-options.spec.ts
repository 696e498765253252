// The store with the options of fields, classes and loads.
import { Max } from 'class-validator';
import { Config, Default, EnvVar, loadConfigAsync, Nested, read, Secret, sectionOf } from 'envclass';
import type { AsyncLoadOptions, ConfigClass } from 'envclass';
import { openSettingsStore } from 'envclass/postgres';
import { Store } from '../../lib/postgres/store/store';
import { emptyDatabase } from './database';

const db = emptyDatabase();
const open = <T extends object>(type: ConfigClass<T>) => Store.open(db, type, { env: {} });
const load = async <T extends object>(type: ConfigClass<T>, options?: AsyncLoadOptions) =>
  loadConfigAsync(type, { env: {}, strict: true, sources: [(await open(type)).source()], ...options });
const refusal = (write: Promise<unknown>) => write.then(String, ({ issues }) => issues.map(({ message }) => message));

class Disk {
  @EnvVar({ type: read.int() }) quota!: number;
}

class Shop {
  @EnvVar({ type: read.int(), lenient: true }) @Default(1) @Max(8) workers!: number;
  @EnvVar() @Default(1) @Max(8, { context: { warning: true } }) retries!: number;
  @EnvVar({ fromFile: true }) @Default('localhost') host!: string;
  @EnvVar({ defaultFrom: (shop: Shop) => `http://${shop.host}` }) url!: string;
  @EnvVar() @Default('none') driver!: string;
  @EnvVar({ requiredWhen: (shop: Shop) => shop.driver === 'ftp' }) user?: string;
  @Nested(() => Disk, { when: (shop: Shop) => shop.driver === 'disk' }) disk?: Disk;
}

test('a lenient field takes no bad value, and a rule that only warns refuses nothing', async () => {
  const store = await open(Shop);
  expect(await refusal(store.set({ workers: 9 }))).toEqual([
    expect.stringMatching(/^WORKERS is "9" \(new value\).*8\.$/),
  ]);
  expect(await refusal(store.setVariables({ WORKERS: 'many' }))).toEqual([
    'WORKERS is "many" (new value). Expected a whole number.',
  ]);
  expect(await store.set({ retries: 9 })).toMatchObject({ id: 1 });
});

test('a switch needs what it makes required, and a section that is off takes no bad value', async () => {
  const store = await open(Shop);
  for (const [driver, variable] of [
    ['ftp', 'USER'],
    ['disk', 'DISK_QUOTA'],
  ])
    await expect(store.set({ driver })).rejects.toMatchObject({ issues: [{ kind: 'missing', variable }] });
  expect(await refusal(store.set({ disk: { quota: 1 } }))).toEqual([
    'DISK_QUOTA (new value) would not come back as disk.quota: its key is spelled another way already, or its section would stay absent or switched off.',
  ]);
  expect(await refusal(store.setVariables({ DISK_QUOTA: 'lots' }))).toEqual([
    'DISK_QUOTA (new value) cannot be read. Expected a whole number.',
  ]);
  const on = await store.set({ driver: 'disk', disk: { quota: 1 } });
  const off = await store.set({ driver: 'none' });
  expect((await load(Shop)).disk).toBeUndefined();
  await store.rollback(off.id);
  await store.rollback(on.id);
  expect((await load(Shop)).disk).toEqual({ quota: 1 });
});

test('a default follows the stored field that it is made from', async () => {
  await (await open(Shop)).set({ host: 'shop.test' });
  expect((await load(Shop)).url).toBe('http://shop.test');
});

test('the store names no file for a fromFile field', async () => {
  class Older {
    @EnvVar() hostFile!: string;
  }
  expect(await refusal((await open(Shop)).setVariables({ HOST_FILE: __filename }))).toEqual([
    'HOST_FILE names a file, and the store opens none. Store the value itself.',
  ]);
  await (await open(Older)).set({ hostFile: __filename });
  expect((await load(Shop)).host).toBe('localhost');
});

test('stored text is meant as it is, so that strict finds no damage in it', async () => {
  await (await open(Shop)).set({ user: ' Dear ${NAME}\n' });
  expect((await load(Shop)).user).toBe(' Dear ${NAME}\n');
});

test('a writer whose secret manager is away still writes', async () => {
  @Config({ resolvers: [{ scheme: 'acme', resolve: () => Promise.reject(new Error('denied')) }] })
  class Referring extends Disk {
    @Secret() token!: string;
  }
  const store = await openSettingsStore(db, Referring, { env: { TOKEN: 'acme://token' } });
  expect(await store.set({ quota: 1 })).toMatchObject({ id: 1 });
});

test('a timeout that is none is refused', async () => {
  await expect(openSettingsStore(db, Shop, { timeout: -1 })).rejects.toThrow(
    'The timeout option is not a positive number',
  );
});

describe('a separator', () => {
  class Single {
    @Nested(() => Disk, { optional: true }) disk?: Disk;
    @Nested(() => Disk, { each: 'map', optional: true }) regions?: Record<string, Disk>;
  }
  @Config({ separator: '__' })
  class Double extends Single {}
  const values = { disk: { quota: 1 }, regions: { 'eu-west': { quota: 2 } } };

  test('of a load hides nothing', async () => {
    await (await open(Single)).set(values);
    expect(await load(Single, { separator: '__' })).toEqual(values);
  });

  describe.each([
    ['gains', Single, Double, 'DISK__QUOTA', 'REGIONS_US_QUOTA'],
    ['loses', Double, Single, 'DISK_QUOTA', 'REGIONS__US__QUOTA'],
  ])('that the class %s', (_, Before, After, variable, olderVariable) => {
    beforeEach(async () => (await open(Before)).set(values));

    test('hides nothing', async () => {
      await (await open(Before)).setVariables({ [olderVariable]: '3' });
      expect(await load(After)).toEqual({ ...values, regions: { ...values.regions, us: { quota: 3 } } });
    });

    test('leaves both versions with each new value', async () => {
      await (await open(After)).set({ disk: { quota: 5 } });
      expect([(await load(Before)).disk, (await load(After)).disk]).toEqual([{ quota: 5 }, { quota: 5 }]);
      await (await open(Before)).set({ disk: { quota: 6 } });
      expect((await load(After)).disk).toEqual({ quota: 6 });
    });

    test('leaves nothing after an unset', async () => {
      const store = await open(After);
      await store.unsetVariables([variable]);
      await store.unset(['regions.eu-west']);
      expect([await load(Before), await load(After)]).toEqual([{}, {}]);
    });
  });

  test('that keeps two names apart keeps their values apart', async () => {
    @Config({ separator: '__' })
    class Apart extends Single {
      @EnvVar() diskQuota!: string;
    }
    await (await open(Apart)).set({ diskQuota: 'text', disk: { quota: 1 } });
    await db.query(`INSERT INTO envclass_values VALUES ('default', 1, 'UNKNOWN', '1')`);
    expect(await load(Apart)).toEqual({ diskQuota: 'text', disk: { quota: 1 } });
  });
});

test("a store is opened with the root, and is then a source of one section's load", async () => {
  class Depot {
    @Nested(() => Disk) disk!: Disk;
    @EnvVar() name!: string;
  }
  const section = sectionOf(Depot, 'disk');
  await expect(open(section)).rejects.toThrow('Fix: open it with Depot.');
  const store = await open(Depot);
  await store.set({ disk: { quota: 5 }, name: 'north' });
  expect(await loadConfigAsync(section, { env: {}, strict: true, sources: [store.source()] })).toEqual({ quota: 5 });
});
