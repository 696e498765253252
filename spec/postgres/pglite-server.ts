import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { PGlite } from './pglite';
import { eachMessage, message, onMessage } from './wire';

/** A PGlite on a loopback port. Its one session goes to each connection for a transaction, as a pooler's does. */
export async function pgliteServer() {
  const db = await PGlite.create();
  const [{ pid }] = (await db.query('SELECT pg_backend_pid() AS pid')).rows as [{ pid: number }];
  const listening = new Set<Socket>();
  let line: Promise<unknown> = Promise.resolve();

  const server = createServer({ noDelay: true }, (socket) => {
    let batch: Buffer[] = [];
    let own: Promise<unknown> = Promise.resolve();
    let release: (() => void) | undefined;
    let idleLimit: NodeJS.Timeout | undefined;

    async function run(request: Buffer) {
      if (!release) {
        const ahead = line;
        line = new Promise<void>((done) => (release = done));
        await ahead;
      }
      eachMessage(Buffer.from(await db.execProtocolRaw(request)), (type, body, whole) => {
        for (const target of type === 'A' ? listening : [socket]) target.write(whole);
        if (type !== 'Z' || body.toString() !== 'I') return;
        clearTimeout(idleLimit);
        release?.();
        release = undefined;
      });
    }

    socket.on('error', () => socket.destroy());
    socket.on('close', () => {
      listening.delete(socket);
      own = own.then(() => release && run(message('Q', 'ROLLBACK\0')));
    });
    onMessage(socket, (type, body, whole) => {
      if (type === '')
        return void socket.write(Buffer.concat([message('R', 0), message('K', pid, 0), message('Z', 'I')]));
      if (type === 'X') return;
      if (body.includes('LISTEN')) listening.add(socket);
      // PGlite would end itself, and not this one connection.
      const idle = /idle_in_transaction_session_timeout = (\d+)/.exec(body.toString())?.[1];
      if (idle) idleLimit = setTimeout(() => socket.destroy(), Number(idle)).unref();
      batch.push(idle ? message('Q', 'BEGIN\0') : whole);
      if (type !== 'Q' && type !== 'S') return;
      const request = Buffer.concat(batch);
      batch = [];
      own = own.then(() => run(request));
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    env: { PGHOST: '127.0.0.1', PGPORT: String((server.address() as AddressInfo).port), PGUSER: 'postgres' },
    async close() {
      await once(server.close(), 'close');
      await line;
      await db.close();
    },
  };
}
