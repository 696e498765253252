import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';

interface Link {
  /** All that the client has sent. */
  sent: string;
  /** Nothing passes from then on, in either direction, not even the closing of the other side. */
  silent: boolean;
  /** The client has let go of it. */
  closed: boolean;
}

/** A loopback proxy before a loopback port, whose connections go silent on cue, as behind a firewall that forgot them. */
export async function proxy(target: number) {
  const sockets: Socket[] = [];
  const state = {
    links: [] as Link[],
    /** A connection goes silent when it sends this. */
    silentAt: undefined as RegExp | undefined,
    /** The server still gets that last message. */
    delivers: false,
    /** How many of the clients' messages will never be answered. */
    swallowed: 0,
  };
  const server = createServer({ allowHalfOpen: true, noDelay: true }, (client) => {
    const link = { sent: '', silent: false, closed: false };
    const upstream = connect({ port: target, host: '127.0.0.1', noDelay: true });
    state.links.push(link);
    sockets.push(client, upstream);
    client.on('data', (data) => {
      if (link.silent) return void state.swallowed++;
      link.sent += data.toString('latin1');
      link.silent = state.silentAt?.test(data.toString('latin1')) ?? false;
      if (link.silent) state.swallowed++;
      if (!link.silent || state.delivers) upstream.write(data);
    });
    upstream.on('data', (data) => link.silent || client.write(data));
    for (const event of ['end', 'error']) {
      client.on(event, () => {
        link.closed = true;
        if (!link.silent) upstream.end();
      });
      upstream.on(event, () => link.silent || client.end());
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return Object.assign(state, {
    port: (server.address() as AddressInfo).port,
    close() {
      for (const socket of sockets) socket.destroy();
      return new Promise((done) => server.close(done));
    },
  });
}

export type Proxy = Awaited<ReturnType<typeof proxy>>;
