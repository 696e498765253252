import { once } from 'node:events';
import { Agent, createServer, get, type IncomingMessage, type RequestListener, type Server } from 'node:http';
import { connect, type AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { runApp } from 'envclass/app';
import { startScript } from '../support/script';

const agent = new Agent({ keepAlive: true });
const request = (port: number) =>
  new Promise<IncomingMessage>((resolve, reject) =>
    get({ host: '127.0.0.1', port, agent }, resolve).on('error', reject),
  );

/** Runs a server until `use` returns, and resolves when it has been released. */
function serving(listener: RequestListener, use: (port: number, server: Server) => unknown) {
  return runApp(
    ({ own }) => ({ server: own(createServer({ keepAliveTimeout: 1e6 }, listener)) }),
    async ({ server }) => {
      await once(server.listen(0, '127.0.0.1'), 'listening');
      await use((server.address() as AddressInfo).port, server);
    },
    { timeout: 60_000 },
  );
}

beforeEach(() => {
  jest.spyOn(process, 'exit').mockImplementation((code) => {
    throw new Error(`exit ${code}`);
  });
});
afterEach(() => jest.restoreAllMocks());
afterAll(() => agent.destroy());

test('finishes a request in flight, and tells its client that it is the last', async () => {
  let answer!: Promise<IncomingMessage>;
  await serving(
    (_request, response) => void sleep(300).then(() => response.end('late')),
    (port, server) => ((answer = request(port)), once(server, 'request')),
  );
  expect([(await answer).headers.connection, await text(await answer)]).toEqual(['close', 'late']);
});

test('calls a close that a library put on the server after it was handed over', async () => {
  let close!: jest.SpyInstance;
  await serving(
    (_request, response) => response.end(),
    (_port, server) => (close = jest.spyOn(server, 'close')),
  );
  expect(close).toHaveBeenCalledTimes(1);
});

test('sends all of a response that a slow client has not taken yet', async () => {
  let body!: Promise<string>;
  await serving(
    (_request, response) => response.end('x'.repeat(2e7)),
    async (port) => {
      const answer = await request(port);
      body = sleep(600).then(() => text(answer));
    },
  );
  expect((await body).length).toBe(2e7);
});

test('closes idle connections, also one that never sent a request', async () => {
  let closed!: Promise<unknown[]>;
  await serving(
    (_request, response) => response.end(),
    async (port, server) => {
      await text(await request(port));
      closed = once(connect(port, '127.0.0.1').resume(), 'close');
      await once(server, 'connection');
    },
  );
  expect(await closed).toEqual([false]);
});

test('leaves alone a server that the action has closed', async () => {
  const onClose = jest.fn();
  await serving(
    () => {},
    (_port, server) => once(server.on('close', onClose).close(), 'close'),
  );
  expect(onClose).toHaveBeenCalledTimes(1);
});

test('after SIGTERM, a busy keep-alive client gets every answer, and is then refused', async () => {
  const script = startScript(`
    const { once } = require('node:events');
    require('envclass/app').runApp(() => ({}), async (_state, { own, signal }) => {
      const server = require('node:http').createServer((_request, response) => setTimeout(() => response.end('ok'), 5));
      await once(server.listen(0, '127.0.0.1'), 'listening');
      own(server);
      console.log(server.address().port);
      await once(signal, 'abort');
    });`);
  const port = Number(await once(script.child.stdout, 'data'));
  async function keepBusy() {
    for (let count = 0; ; count++) {
      expect(await text(await request(port))).toBe('ok');
      if (count === 3) script.child.kill('SIGTERM');
    }
  }
  await expect(keepBusy()).rejects.toMatchObject({ code: 'ECONNREFUSED' });
  expect(await script.ended).toMatchObject({ status: 143, stderr: '' });
});
