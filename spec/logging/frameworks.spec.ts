import { once } from 'node:events';
import { createServer, get, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Controller, Get, Logger, Module, type LoggerService } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { consoleLogger, nestLogger, withLogContext } from 'envclass/logging';
import express from 'express';
import Fastify from 'fastify';
import { pinoHttp } from 'pino-http';
import { logFile } from '../support/log-file';

const headers = { authorization: 'Bearer hush', cookie: 'session=hush', 'x-shop': 'main', connection: 'close' };
const MASKED = { authorization: '********', cookie: '********', 'x-shop': 'main' };

async function callOnce(listener: RequestListener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  try {
    const response = await fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}/orders`, { headers });
    return { body: await response.text(), cookie: response.headers.get('set-cookie') };
  } finally {
    await once(server.close(), 'close');
  }
}

describe('pino-http', () => {
  test('on Express it logs requests with credentials masked, and the handler still has them', async () => {
    const { logger, records, text } = logFile({ LOG_LEVEL: 'info,SQL:debug' });
    const app = express()
      .use(pinoHttp({ logger: logger.child({ source: 'http' }) }))
      .use((request, _response, next) => withLogContext({ requestId: request.id }, next))
      .get('/orders', async (request, response) => {
        await Promise.resolve();
        logger.child({ source: 'SQL' }).debug('Selected');
        response.cookie('session', 'hush').send(request.headers.authorization);
      });
    expect(await callOnce(app)).toEqual({ body: 'Bearer hush', cookie: 'session=hush; Path=/' });
    expect(records()).toMatchObject([
      { source: 'SQL', requestId: 1, msg: 'Selected' },
      {
        source: 'http',
        req: { id: 1, method: 'GET', url: '/orders', headers: MASKED },
        res: { statusCode: 200, headers: { 'set-cookie': '********' } },
        msg: 'request completed',
      },
    ]);
    expect(text()).not.toContain('hush');
  });

  test('its own options do not undo the mask', async () => {
    const { logger, records } = logFile();
    const log = pinoHttp({
      logger,
      redact: ['request.url'],
      customAttributeKeys: { req: 'request' },
      serializers: { res: ({ statusCode }) => statusCode },
    });
    await callOnce((request, response) => log(request, response, () => response.end()));
    expect(records()).toMatchObject([{ request: { url: '[Redacted]', headers: MASKED }, res: 200 }]);
  });
});

test('a request or a response that is logged directly is masked too', async () => {
  const { logger, records, text } = logFile();
  await callOnce((req, res) => {
    res.setHeader('set-cookie', 'hush').end();
    logger.info(req);
    logger.child({}, { serializers: { other: undefined as never } }).info({ req });
    logger.info(res);
    logger.info({ res });
  });
  const [req, res] = [{ req: { headers: MASKED } }, { res: { headers: { 'set-cookie': '********' } } }];
  expect(records()).toMatchObject([req, req, res, res]);
  expect(text()).not.toContain('hush');
});

test("Fastify takes the logger, with its own serializers and its routes' levels", async () => {
  const { logger, records, text } = logFile({ LOG_LEVEL: 'info,SQL:debug' });
  const app = Fastify({ loggerInstance: logger });
  app.addHook('onRequest', (request, _reply, done) => withLogContext({ shop: request.headers['x-shop'] }, done));
  app.get('/health', { logLevel: 'silent' }, () => 'ok');
  app.get('/orders', (request) => {
    request.log.child({ source: 'SQL' }).debug('Selected');
    request.log.debug('Unheard');
    return 'ok';
  });
  const address = await app.listen({ host: '127.0.0.1', port: 0 });
  try {
    for (const path of ['/health', '/orders']) await (await fetch(address + path, { headers })).text();
  } finally {
    await app.close();
  }
  expect(records()).toMatchObject([
    { msg: `Server listening at ${address}` },
    { reqId: 'req-2', req: { method: 'GET', url: '/orders', host: new URL(address).host }, msg: 'incoming request' },
    { reqId: 'req-2', source: 'SQL', shop: 'main', msg: 'Selected' },
    { reqId: 'req-2', res: { statusCode: 200 }, msg: 'request completed' },
  ]);
  expect(text()).not.toContain('hush');
});

describe('nestLogger', () => {
  const error = new Error('No stock');
  const err = { type: 'Error', message: 'No stock', stack: error.stack };

  test('takes the lines of a real application, with each context as a source', async () => {
    @Controller()
    class Orders {
      @Get('orders') list() {
        new Logger('Orders').debug('Listing', { page: 1 });
        throw error;
      }
    }
    @Module({ controllers: [Orders] })
    class AppModule {}

    const { logger, records } = logFile({ LOG_LEVEL: 'warn,NestApplication:info,Orders:debug,http:info' });
    const app = await NestFactory.create(AppModule, { logger: nestLogger(logger) });
    app.use(pinoHttp({ logger: logger.child({ source: 'http' }) }));
    await app.listen(0, '127.0.0.1');
    try {
      await (await fetch(`${await app.getUrl()}/orders`, { headers })).text();
    } finally {
      await app.close();
    }
    expect(records()).toMatchObject([
      { level: 30, source: 'NestApplication', msg: 'Nest application successfully started' },
      { level: 20, source: 'Orders', page: 1, msg: 'Listing' },
      { level: 50, source: 'ExceptionsHandler', err, msg: 'No stock' },
      { source: 'http', req: { headers: MASKED }, res: { statusCode: 500 } },
    ]);
  });

  test.each<[keyof LoggerService, [unknown, ...unknown[]], object]>([
    ['verbose', ['Hi'], { level: 10, msg: 'Hi' }],
    ['warn', ['Hi', 'there', 'App'], { level: 40, source: 'App', msg: 'Hi there' }],
    ['log', [{ id: 1 }, 'App'], { level: 30, source: 'App', id: 1 }],
    ['log', ['100%d', 'App'], { level: 30, source: 'App', msg: '100%d' }],
    ['error', ['Hi', undefined, 'App'], { level: 50, source: 'App', msg: 'Hi' }],
    ['error', ['Hi', error.stack], { level: 50, err, msg: 'Hi' }],
    ['error', ['At /a%c3%a9', error.stack, 'App'], { level: 50, source: 'App', err, msg: 'At /a%c3%a9' }],
    ['log', [() => 'text', 'App'], { level: 30, source: 'App', msg: 'text' }],
    ['log', [class Orders {}, () => ({ id: 1 })], { level: 30, id: 1, msg: 'Orders' }],
    ['fatal', ['Hi', error, 'App'], { level: 60, source: 'App', err, msg: 'Hi' }],
  ])('%s, case %#', (method, args, expected) => {
    const { logger, records } = logFile({ LOG_LEVEL: 'trace' });
    nestLogger(logger)[method](...args);
    expect(records()).toEqual([expected]);
  });

  test('logs a function that is no lazy message, and does not throw', () => {
    const { logger, records } = logFile();
    const calls: unknown[] = [];
    const handler = (request: unknown) => calls.push(request);
    nestLogger(logger).log('Registered', handler, 'App');
    nestLogger(logger).log('Using', Map, 'App');
    expect([calls, records().map(({ msg }) => msg)]).toEqual([
      [],
      ['Registered [Function: handler]', 'Using [Function: Map]'],
    ]);
  });

  test('does not call a lazy message whose level is off', () => {
    const message = jest.fn();
    nestLogger(logFile().logger).debug(message, 'App');
    expect(message).not.toHaveBeenCalled();
  });

  test('keeps a child for each context, but not without end', () => {
    const { logger } = logFile({ LOG_LEVEL: 'silent' });
    const child = jest.spyOn(logger, 'child');
    const nest = nestLogger(logger);
    for (const context of [0, 0, ...Array(1001).keys(), 0]) nest.log('Hi', `${context}`);
    expect(child).toHaveBeenCalledTimes(1002);
  });
});

describe('consoleLogger', () => {
  const error = new Error('Timed out');

  test.each<[string, unknown[], object]>([
    ['words', ['endpoints', 'Resolved:', 3, ['a']], { msg: "endpoints Resolved: 3 [ 'a' ]" }],
    ['placeholders', ['%d%% of %j', 5, { a: 1 }, { b: 2 }], { b: 2, msg: '5% of {"a":1}' }],
    [
      'fields',
      [{ clientName: 'S3Client' }, Object.assign(Object.create(null), { a: 1 })],
      { clientName: 'S3Client', a: 1 },
    ],
    ['objects with the same key', ['Changed', { size: 1 }, { size: 2 }], { size: 1, msg: 'Changed { size: 2 }' }],
    [
      'an error after the message',
      ['Failed', error],
      { err: { type: 'Error', message: 'Timed out', stack: error.stack }, msg: 'Failed' },
    ],
  ])('loses nothing of %s', (_name, args, expected) => {
    const { logger, records } = logFile();
    const { warn, debug } = consoleLogger(logger);
    debug(...args);
    warn(...args);
    expect(records()).toEqual([{ level: 40, ...expected }]);
  });
});

describe('a request or a response under any key', () => {
  const request = { method: 'GET', url: '/orders', headers: expect.objectContaining(MASKED) };

  test('is shown as a summary, with its credentials masked', async () => {
    const { logger, records, text } = logFile();
    await callOnce((req, res) => {
      res.setHeader('set-cookie', 'hush').end();
      logger.info({ request: req, response: res });
      logger.child({ call: { req } }).info('%j', req);
      logger.error(Object.assign(new Error('Failed'), { req }));
      consoleLogger(logger).info('%o', [req], res);
    });
    expect(records().slice(0, 3)).toEqual([
      { level: 30, request, response: { statusCode: 200, headers: { 'set-cookie': '********' } } },
      { level: 30, call: { req: request }, msg: expect.stringContaining('"url":"/orders"') },
      { level: 50, err: expect.objectContaining({ req: request }), msg: 'Failed' },
    ]);
    expect(text()).not.toContain('hush');
  });

  test("is masked when it is Fastify's", async () => {
    const { logger, records } = logFile();
    const app = Fastify().get('/orders', async (req, reply) => {
      logger.info({ request: req, res: reply });
      return 'ok';
    });
    await app.ready();
    await callOnce((req, res) => app.routing(req, res));
    await app.close();
    expect(records()).toEqual([{ level: 30, request, res: { statusCode: 200, headers: {} } }]);
  });

  test("is masked when it is a client's, or when a serializer hands it back", async () => {
    const { logger, records } = logFile();
    const server = createServer((_req, res) => res.setHeader('set-cookie', 'hush').end()).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const call = get(`http://127.0.0.1:${(server.address() as AddressInfo).port}/orders`, { headers });
    const [res] = await once(call, 'response');
    await once(server.close(), 'close');
    logger.info({ call, res });
    logger.child({}, { serializers: { res: (given) => given } }).info({ res });
    const response = { statusCode: 200, headers: expect.objectContaining({ 'set-cookie': '********' }) };
    expect(records()).toEqual([
      { level: 30, call: request, res: response },
      { level: 30, res: response },
    ]);
  });

  test('still reaches the serializer of that key', async () => {
    const { logger, records, text } = logFile();
    const log = pinoHttp({ logger, customAttributeKeys: { req: 'request', res: 'response' } });
    await callOnce((req, res) => (log(req, res), res.end()));
    expect(records()).toMatchObject([
      { request: { ...request, id: 1, remoteAddress: '127.0.0.1' }, response: { statusCode: 200 } },
    ]);
    expect(text()).not.toContain('hush');
  });
});
