import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';

const SSL_REQUEST = 80877103;

function message(type: string, ...parts: (string | number)[]) {
  const body = Buffer.concat(parts.map((part) => (typeof part === 'string' ? Buffer.from(part) : int32(part))));
  return Buffer.concat([Buffer.from(type), int32(body.length + 4), body]);
}

function int32(value: number) {
  const bytes = Buffer.alloc(4);
  bytes.writeInt32BE(value);
  return bytes;
}

/** Enough of PostgreSQL's protocol, on loopback, to see what pg sends and to fail on cue. It runs no SQL. */
export async function wireServer() {
  const sockets = new Set<Socket>();
  const state = {
    startups: [] as Record<string, string>[],
    passwords: [] as string[],
    queries: [] as string[],
    asksPassword: false,
    /** How a new connection is met. */
    mood: 'open' as 'open' | 'closed' | 'silent',
    /** A command's tag, an error, or null for no answer at all. */
    answer: (query: string): string | Error | null => query,
  };
  const ready = message('Z', 'I');

  function reply(type: string, body: Buffer): Buffer[] {
    if (type === '' && body.readInt32BE() === SSL_REQUEST) return [Buffer.from('N')];
    if (type === '') {
      const pairs = [...body.toString('utf8', 4).matchAll(/([^\0]+)\0([^\0]*)\0/g)];
      state.startups.push(Object.fromEntries(pairs.map(([, name, text]) => [name, text])));
      return state.mood === 'silent' ? [] : state.asksPassword ? [message('R', 3)] : [message('R', 0), ready];
    }
    const text = body.toString().slice(0, -1);
    if (type === 'p') state.passwords.push(text);
    if (type !== 'Q') return type === 'p' ? [message('R', 0), ready] : [];
    state.queries.push(text);
    const answer = state.answer(text);
    if (answer === null) return [];
    return [typeof answer === 'string' ? message('C', `${answer}\0`) : message('E', `M${answer.message}\0\0`), ready];
  }

  let refused = 0;
  const server = createServer((socket) => {
    if (state.mood === 'closed') {
      refused++;
      return void socket.destroy();
    }
    sockets.add(socket);
    socket.on('close', () => sockets.delete(socket)).on('error', () => socket.destroy());
    let held = Buffer.alloc(0);
    socket.on('data', (data) => {
      held = Buffer.concat([held, data]);
      while (held.length >= 5) {
        // The first message has no type, so it starts with the high byte of its length.
        const start = held[0] === 0 ? 0 : 1;
        const end = start + held.readInt32BE(start);
        if (held.length < end) return;
        socket.write(Buffer.concat(reply(held.toString('latin1', 0, start), held.subarray(start + 4, end))));
        held = held.subarray(end);
      }
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  const drop = () => sockets.forEach((socket) => socket.destroy());

  return Object.assign(state, {
    env: { PGHOST: '127.0.0.1', PGPORT: String(port), PGUSER: 'ann' },
    sockets,
    refused: () => refused,
    drop,
    notify: (channel: string, payload: string) =>
      sockets.forEach((socket) => socket.write(message('A', 1, `${channel}\0${payload}\0`))),
    close() {
      drop();
      return once(server.close(), 'close');
    },
  });
}

export type WireServer = Awaited<ReturnType<typeof wireServer>>;
