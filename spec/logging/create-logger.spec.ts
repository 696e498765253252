import { setImmediate as nextTurn } from 'node:timers/promises';
import { withLogContext } from 'envclass/logging';
import { logFile } from '../support/log-file';

test('writes JSON lines as pino does', () => {
  const { logger, text } = logFile();
  logger.info({ port: 3000 }, 'Listening on %s', 'loopback');
  expect(text()).toMatch(
    /^{"level":30,"time":\d+,"pid":\d+,"hostname":"[^"]*","port":3000,"msg":"Listening on loopback"}\n$/,
  );
});

test.each(['err', 'error'])('gives the stack of an error under the key %s', (key) => {
  const { logger, records } = logFile();
  const error = new TypeError('No such order');
  logger.error({ [key]: error }, 'Failed');
  expect(records()).toEqual([
    { level: 50, [key]: { type: 'TypeError', message: 'No such order', stack: error.stack }, msg: 'Failed' },
  ]);
});

describe('levels', () => {
  const LOG_LEVEL = 'info,SQL:trace,aws:error,http:info';

  test('a source obeys its own level, higher or lower, in any letter case', () => {
    const { logger, records } = logFile({ LOG_LEVEL });
    logger.debug('root');
    logger.child({ source: 'sql' }).trace('lower');
    logger.child({ source: 'aws' }).warn('higher');
    logger.child({ source: 'mail' }).debug('unlisted');
    logger.child({ source: 'mail' }).info('unlisted');
    expect(records()).toEqual([
      { level: 10, source: 'sql', msg: 'lower' },
      { level: 30, source: 'mail', msg: 'unlisted' },
    ]);
  });

  test("a grandchild takes its own source's level, or else its parent's", () => {
    const sql = logFile({ LOG_LEVEL }).logger.child({ source: 'SQL' });
    const bindings = [{ id: 1 }, { source: 'aws' }, { source: 'pool' }, { source: 'constructor' }, { source: 7 }];
    expect(bindings.map((fields) => sql.child(fields).level)).toEqual(['trace', 'error', 'trace', 'trace', 'trace']);
  });

  test('a change at run time reaches the descendants that have no level of their own', () => {
    const { logger } = logFile({ LOG_LEVEL });
    const mail = logger.child({ source: 'mail' });
    const http = logger.child({ source: 'http' });
    const family = [mail, mail.child({}), http, http.child({})];
    logger.level = 'debug';
    expect(family.map(({ level }) => level)).toEqual(['debug', 'debug', 'info', 'info']);
    http.level = 'warn';
    expect(family.map(({ level }) => level)).toEqual(['debug', 'debug', 'warn', 'warn']);
  });

  test("a level in the code wins over the source's", () => {
    expect(logFile({ LOG_LEVEL }).logger.child({ source: 'SQL' }, { level: 'warn' }).level).toBe('warn');
  });

  test('a level in the options stays, also when the parent had the same one', () => {
    const { logger } = logFile();
    const child = logger.child({}, { level: 'info' });
    logger.level = 'debug';
    expect(child.level).toBe('info');
  });

  test('a child that was made before a change writes at the new level', () => {
    const { logger, records } = logFile();
    const children = [logger.child({ id: 1 }), logger.child({ id: 2 }, { msgPrefix: '> ' })];
    logger.level = 'debug';
    for (const child of children) child.debug('shown');
    logger.level = 'warn';
    for (const child of children) child.info('hidden');
    expect(records()).toEqual([
      { level: 20, id: 1, msg: 'shown' },
      { level: 20, id: 2, msg: '> shown' },
    ]);
  });

  test('a source that is bound later counts too', () => {
    const { logger } = logFile({ LOG_LEVEL });
    const child = logger.child({});
    child.setBindings({ source: 'aws' });
    expect([child.level, logger.level]).toEqual(['error', 'info']);
  });

  test('a child with no bindings fails as in pino', () => {
    expect(() => logFile().logger.child(undefined as never)).toThrow('missing bindings for child Pino');
  });
});

describe('withLogContext', () => {
  test('nests across await, with the inner key winning, and ends with its function', async () => {
    const { logger, records } = logFile();
    const result = await withLogContext({ requestId: 'a', step: 1 }, async () => {
      await withLogContext({ step: 2 }, async () => {
        await nextTurn();
        logger.child({ source: 'SQL' }).info('inner');
      });
      logger.info({ own: true }, 'outer');
      logger.info('again');
      return 42;
    });
    logger.info('outside');
    expect(result).toBe(42);
    expect(records()).toEqual([
      { level: 30, source: 'SQL', requestId: 'a', step: 2, msg: 'inner' },
      { level: 30, requestId: 'a', step: 1, own: true, msg: 'outer' },
      { level: 30, requestId: 'a', step: 1, msg: 'again' },
      { level: 30, msg: 'outside' },
    ]);
  });

  test('never mixes concurrent scopes', async () => {
    const { logger, records } = logFile();
    const task = (id: number) =>
      withLogContext({ id }, async () => {
        for (let turn = 0; turn < 3; turn++) await nextTurn().then(() => logger.info(`${id}`));
      });
    await Promise.all([1, 2].map(task));
    expect(records().map(({ id, msg }) => `${id}=${msg}`)).toEqual(['1=1', '2=2', '1=1', '2=2', '1=1', '2=2']);
  });

  test("writes a key once, with the call's value", () => {
    const { logger, text } = logFile();
    withLogContext({ id: 1 }, () => logger.info({ id: 2 }));
    expect(text().match(/"id":\d/g)).toEqual(['"id":2']);
  });

  test('ends when its function throws', () => {
    const { logger, records } = logFile();
    expect(() => withLogContext({ id: 1 }, () => JSON.parse('{'))).toThrow();
    logger.info('after');
    expect(records()).toEqual([{ level: 30, msg: 'after' }]);
  });
});
