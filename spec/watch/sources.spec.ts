import { randomUUID } from 'node:crypto';
import { inspect } from 'node:util';
import { ConfigError, Default, EnvVar, Secret, watchConfig, type SourceContext, type SourceValues } from 'envclass';
import { caughtWarnings, nextChange, nextError, until, watch } from './support';

class AppConfig {
  @EnvVar() port!: number;
  @Secret() @Default('first-secret') token!: string;
}

/** A source whose values and signals the spec controls. */
function store(values: SourceValues = { PORT: '1' }) {
  const source = {
    name: 'store',
    values,
    read: jest.fn<SourceValues | Promise<SourceValues>, [SourceContext]>((): SourceValues => source.values),
    unwatch: jest.fn((): void | Promise<void> => undefined),
    changed: () => {},
    failed: jest.fn() as (error: unknown) => void,
    watch(changed: () => void, failed: (error: unknown) => void) {
      Object.assign(source, { changed, failed });
      return source.unwatch;
    },
    set(next: SourceValues) {
      source.values = next;
      source.changed();
    },
    /** Makes the next read wait for the function that this returns. */
    hold() {
      let release!: (values: SourceValues) => void;
      const held = new Promise<SourceValues>((resolve) => (release = resolve));
      source.read.mockReturnValueOnce(held);
      return release;
    },
  };
  return source;
}

describe('a source that says when it has changed', () => {
  test('swaps in a new frozen instance and leaves the old one whole', async () => {
    const source = store();
    const watcher = await watch(AppConfig, source);
    const previous = watcher.current;
    source.set({ PORT: '2' });
    const change = await nextChange(watcher);
    expect(change.paths).toEqual(['port']);
    expect(change.previous).toBe(previous);
    expect(change.current).toBe(watcher.current);
    expect([previous.port, watcher.current.port, Object.isFrozen(watcher.current)]).toEqual([1, 2, true]);
  });

  test('is read once for a burst of signals', async () => {
    const source = store();
    const watcher = await watch(AppConfig, source);
    for (let port = 2; port <= 50; port++) source.set({ PORT: String(port) });
    expect((await nextChange(watcher)).current.port).toBe(50);
    expect(source.read).toHaveBeenCalledTimes(2);
  });

  test('is read again when it changed during the first load', async () => {
    const source = store();
    source.read.mockImplementationOnce(() => {
      source.set({ PORT: '2' });
      return { PORT: '1' };
    });
    const watcher = await watch(AppConfig, source);
    expect(await nextChange(watcher)).toMatchObject({ previous: { port: 1 }, current: { port: 2 } });
  });

  test('keeps the last good config through a bad value, and recovers', async () => {
    const source = store();
    const watcher = await watch(AppConfig, source);
    source.set({ PORT: 'eighty' });
    expect((await nextError(watcher)).issues).toMatchObject([{ kind: 'unreadable', variable: 'PORT' }]);
    expect(watcher.current.port).toBe(1);
    source.set({ PORT: '3' });
    expect(await nextChange(watcher)).toMatchObject({ previous: { port: 1 }, current: { port: 3 } });
  });

  test('has its own failure reported with secrets masked, also one from before anyone could listen', async () => {
    const source = store();
    source.read.mockImplementationOnce(() => {
      source.failed(new Error('refused first-secret'));
      return { PORT: '1' };
    });
    const watcher = await watch(AppConfig, source);
    const error = await nextError(watcher);
    expect(error.issues).toEqual([
      {
        kind: 'source',
        origin: 'store',
        message: expect.stringMatching(/^Watching the source store failed: refused /),
      },
    ]);
    expect(inspect(error, { depth: 9 })).not.toContain('first-secret');
  });
});

describe('overlapping reloads', () => {
  test('never land out of order, and the overtaken one is aborted', async () => {
    const source = store();
    const watcher = await watch(AppConfig, source);
    const ports: number[] = [];
    watcher.on('change', ({ current }) => ports.push(current.port));
    const release = source.hold();
    const slow = watcher.reload();
    source.values = { PORT: '3' };
    const fast = await watcher.reload();
    expect(await slow).toBe(fast);
    expect(source.read.mock.calls.map(([{ signal }]) => signal?.aborted)).toEqual([false, true, false]);
    release({ PORT: '2' });
    await new Promise(setImmediate);
    expect([ports, watcher.current.port]).toEqual([[3], 3]);
  });

  test('both land when they end in order', async () => {
    const source = store();
    const watcher = await watch(AppConfig, source);
    const [first, second] = [source.hold(), source.hold()];
    const reloads = [watcher.reload(), watcher.reload()];
    first({ PORT: '2' });
    expect(await reloads[0]).toMatchObject({ ok: true, value: { port: 2 } });
    second({ PORT: '3' });
    expect(await reloads[1]).toMatchObject({ ok: true, value: { port: 3 } });
  });

  test('are not blocked by a read that hangs', async () => {
    const source = store();
    const watcher = await watch(AppConfig, source);
    source.hold();
    source.changed();
    await until(() => source.read.mock.calls.length === 2);
    source.set({ PORT: '2' });
    expect((await nextChange(watcher)).current.port).toBe(2);
  });
});

describe('reload()', () => {
  test('keeps the instance and fires nothing when nothing changed', async () => {
    const watcher = await watch(AppConfig, store());
    const { current } = watcher;
    const listener = jest.fn();
    watcher.on('change', listener);
    expect(await watcher.reload()).toEqual({ ok: true, value: current });
    expect(watcher.current).toBe(current);
    expect(listener).not.toHaveBeenCalled();
  });

  test('gives a failure as its result, and as a warning when nothing listens', async () => {
    const warnings = caughtWarnings();
    const source = store();
    const watcher = await watch(AppConfig, source);
    source.values = {};
    const result = await watcher.reload();
    expect(result).toEqual({ ok: false, error: expect.any(ConfigError) });
    expect(warnings).toEqual([`The last valid config stays in use. ${result.ok ? '' : result.error.message}`]);
  });

  test('gives the issues to onWarning when nothing listens, even one that throws', async () => {
    const warnings = caughtWarnings();
    const onWarning = jest.fn().mockImplementationOnce(() => {
      throw new Error('no logger');
    });
    const source = store();
    const watcher = await watch(AppConfig, source, { onWarning });
    source.values = {};
    await watcher.reload();
    await watcher.reload();
    expect(onWarning.mock.calls).toMatchObject([[{ kind: 'missing' }], [{ kind: 'missing' }]]);
    expect(warnings).toEqual(['onWarning threw while AppConfig was watched: no logger']);
  });

  test("reports a throw from the class's own code", async () => {
    let broken = false;
    class Fragile extends AppConfig {
      constructor() {
        super();
        if (broken) throw new Error('not now');
      }
    }
    const watcher = await watch(Fragile, store());
    broken = true;
    const [error] = await Promise.all([nextError(watcher), watcher.reload()]);
    expect(error.issues).toEqual([{ kind: 'source', message: expect.stringMatching(/^The reload threw: .*not now/) }]);
  });
});

describe('listeners', () => {
  test('cannot break the watcher or each other by throwing', async () => {
    const warnings = caughtWarnings();
    const source = store();
    const watcher = await watch(AppConfig, source);
    watcher.on('change', () => {
      throw new Error('sync');
    });
    watcher.on('change', ({ current }) => Promise.reject(new Error(current.token)));
    watcher.on('error', () => Promise.reject(new Error('again')));
    source.set({ PORT: '2', TOKEN: 'second-secret' });
    await nextChange(watcher);
    source.set({});
    await nextError(watcher);
    await until(() => warnings.length === 3);
    expect(warnings).toEqual([
      "A 'change' listener threw while AppConfig was watched: sync",
      expect.stringMatching(/^A 'change' listener threw while AppConfig was watched: (?!second-secret)/),
      "An 'error' listener threw while AppConfig was watched: again",
    ]);
  });

  test('can be removed, also by an earlier listener', async () => {
    const source = store();
    const watcher = await watch(AppConfig, source);
    const listener = jest.fn();
    watcher.on('change', () => remove());
    const remove = watcher.on('change', listener);
    source.set({ PORT: '2' });
    await nextChange(watcher);
    expect(listener).not.toHaveBeenCalled();
  });

  test('get an event that is safe to log', async () => {
    const source = store();
    const watcher = await watch(AppConfig, source);
    source.set({ PORT: '1', TOKEN: 'second-secret' });
    const change = await nextChange(watcher);
    expect([change.paths, change.current.token]).toEqual([['token'], 'second-secret']);
    expect(JSON.stringify(change) + inspect(change) + inspect(watcher, { getters: true })).not.toContain('-secret');
  });

  test('are refused for an event that does not exist', async () => {
    const watcher = await watch(AppConfig, store());
    // @ts-expect-error -- the mistake under test
    expect(() => watcher.on('changed', () => {})).toThrow("on() takes 'change' or 'error', and a function.");
  });
});

describe('starting', () => {
  test('rejects with the report of a bad first load, and stops its sources', async () => {
    const source = store({});
    await expect(watch(AppConfig, source)).rejects.toMatchObject({ issues: [{ kind: 'missing', variable: 'PORT' }] });
    expect(source.unwatch).toHaveBeenCalledTimes(1);
  });

  test('rejects when a source cannot watch, and stops the others', async () => {
    const source = store();
    const deaf = { name: 'deaf', read: () => ({}), watch: () => Promise.reject(new Error('no channel')) };
    await expect(watch(AppConfig, [source, deaf])).rejects.toMatchObject({
      issues: [{ kind: 'source', origin: 'deaf', message: 'Watching the source deaf failed: no channel.' }],
    });
    expect(source.unwatch).toHaveBeenCalledTimes(1);
  });

  test('gives up at the signal, and stops a source that starts afterwards', async () => {
    let started!: (unwatch: () => void) => void;
    const slow = { name: 'slow', read: jest.fn(), watch: () => new Promise<() => void>((done) => (started = done)) };
    const abort = new AbortController();
    const starting = watch(AppConfig, slow, { signal: abort.signal });
    abort.abort(new Error('too slow'));
    await expect(starting).rejects.toThrow('too slow');
    await new Promise<void>((unwatch) => started(unwatch));
    expect(slow.read).not.toHaveBeenCalled();
  });

  test('is all that the signal can stop', async () => {
    const abort = new AbortController();
    const source = store();
    const watcher = await watch(AppConfig, source, { signal: abort.signal });
    abort.abort();
    source.set({ PORT: '2' });
    expect((await nextChange(watcher)).current.port).toBe(2);
  });

  test.each([0, -1, NaN, Infinity, '200'])('refuses the poll interval %p', async (pollInterval) => {
    await expect(watchConfig(AppConfig, { pollInterval: pollInterval as number })).rejects.toThrow(
      `The pollInterval option is ${pollInterval}.\nFix: give a number of milliseconds from 1 to 2147483647.`,
    );
  });
});

describe('close()', () => {
  const closed = { ok: false, error: { issues: [{ kind: 'source', message: 'The watcher is closed.' }] } };

  test('abandons a running reload, stops the source once, and ignores it afterwards', async () => {
    const warnings = caughtWarnings();
    const source = store();
    const watcher = await watch(AppConfig, source);
    const release = source.hold();
    const running = watcher.reload();
    await Promise.all([watcher.close(), watcher.close()]);
    release({ PORT: '2' });
    source.set({ PORT: '3' });
    source.failed(new Error('late'));
    expect([await running, await watcher.reload()]).toMatchObject([closed, closed]);
    expect([watcher.current.port, source.unwatch.mock.calls.length, warnings]).toEqual([1, 1, []]);
  });

  test('stops every source when one fails to stop', async () => {
    const warnings = caughtWarnings();
    const [first, second] = [store(), store()];
    first.unwatch.mockRejectedValue(new Error('stuck'));
    await (await watch(AppConfig, [first, second])).close();
    expect(second.unwatch).toHaveBeenCalledTimes(1);
    expect(warnings).toEqual(['Closing the source store threw while AppConfig was watched: stuck']);
  });
});

test('a secret that was unset is still there for reloads', async () => {
  class Unsetting {
    @Secret({ unset: true }) watchedKey!: string;
  }
  process.env['WATCHED_KEY'] = 'first';
  const watcher = await watchConfig(Unsetting);
  expect(process.env['WATCHED_KEY']).toBeUndefined();
  expect(await watcher.reload()).toMatchObject({ ok: true, value: { watchedKey: 'first' } });
  process.env['WATCHED_KEY'] = 'second';
  await watcher.reload();
  expect(process.env['WATCHED_KEY']).toBeUndefined();
  expect(await watcher.reload()).toMatchObject({ ok: true, value: { watchedKey: 'second' } });
  await watcher.close();
});

test('a computed default is computed once', async () => {
  class Generated extends AppConfig {
    @Default(() => randomUUID()) sessionKey!: string;
    @EnvVar() instanceId: string = randomUUID();
  }
  const source = store();
  const watcher = await watch(Generated, source);
  source.set({ PORT: '2' });
  expect((await nextChange(watcher)).paths).toEqual(['port']);
});
