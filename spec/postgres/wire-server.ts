import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { message, onMessage } from './wire';

const SSL_REQUEST = 80877103;
const CANCEL_REQUEST = 80877102;

/** One row of text. */
function rowOf(row: Record<string, string>) {
  const count = `\0${String.fromCharCode(Object.keys(row).length)}`;
  const TEXT = 25;
  return [
    message('T', count, ...Object.keys(row).flatMap((name) => [`${name}\0\0\0`, 0, TEXT, 0, 0])),
    message('D', count, ...Object.values(row).flatMap((text) => [text.length, text])),
  ];
}

/** Enough of PostgreSQL's protocol, on loopback, to see what pg sends and to fail on cue. It runs no SQL. */
export async function wireServer() {
  const sockets = new Set<Socket>();
  const state = {
    startups: [] as Record<string, string>[],
    passwords: [] as string[],
    queries: [] as string[],
    asksPassword: false,
    /** What it sends in place of the usual answer to a login. */
    challenge: undefined as Buffer | undefined,
    /** Its answer when a new connection asks about its session, which is not among the `queries`. It says 7 at login. */
    facts: { pid: '7', schema: 'public', timeout: '0', timeoutSource: 'client' } as Record<string, string> | Error,
    /** The process id and the key of each request to cancel. */
    cancels: [] as number[][],
    /** The connection of each of those. It stays open until the spec ends it, as that of a request that is under way. */
    cancellers: [] as Socket[],
    /** How a new connection is met. */
    mood: 'open' as 'open' | 'closed' | 'silent',
    /** A command's tag, an error, or null for no answer at all. */
    answer: (query: string): string | Error | null => query,
  };
  const ready = message('Z', 'I');
  const welcome = [message('R', 0), message('K', 7, 99), ready];
  const failure = (error: Error) => message('E', `M${error.message}\0\0`);

  function reply(socket: Socket, type: string, body: Buffer): Buffer[] {
    if (type === '' && body.readInt32BE() === SSL_REQUEST) return [Buffer.from('N')];
    if (type === '' && body.readInt32BE() === CANCEL_REQUEST) {
      state.cancels.push([body.readInt32BE(4), body.readInt32BE(8)]);
      state.cancellers.push(socket);
      return [];
    }
    if (type === '') {
      const pairs = [...body.toString('utf8', 4).matchAll(/([^\0]+)\0([^\0]*)\0/g)];
      state.startups.push(Object.fromEntries(pairs.map(([, name, text]) => [name, text])));
      if (state.challenge) return [state.challenge];
      return state.mood === 'silent' ? [] : state.asksPassword ? [message('R', 3)] : welcome;
    }
    const text = body.toString().slice(0, -1);
    if (type === 'p') state.passwords.push(text);
    if (type !== 'Q') return type === 'p' ? welcome : [];
    if (text.includes('pg_backend_pid')) {
      if (state.facts instanceof Error) return [failure(state.facts), ready];
      const fromLogin = state.startups.at(-1)?.['statement_timeout'] && { timeoutSource: 'client' };
      return [...rowOf({ ...state.facts, ...fromLogin }), message('C', 'SELECT 1\0'), ready];
    }
    state.queries.push(text);
    const answer = state.answer(text);
    if (answer === null) return [];
    return [typeof answer === 'string' ? message('C', `${answer}\0`) : failure(answer), ready];
  }

  let refused = 0;
  const server = createServer((socket) => {
    if (state.mood === 'closed') {
      refused++;
      return void socket.destroy();
    }
    sockets.add(socket);
    socket.on('close', () => sockets.delete(socket)).on('error', () => socket.destroy());
    onMessage(socket, (type, body) => socket.write(Buffer.concat(reply(socket, type, body))));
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
