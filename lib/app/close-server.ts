import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';

/** How often idle connections are closed. The first wait lets a client that is between two requests send the next. */
const SWEEP_MS = 250;

/** One whose `close` a library has replaced is left to that. */
export function isHttpServer(resource: unknown): resource is Server {
  const { Server } = process.getBuiltinModule('node:net');
  return resource instanceof Server && hasNodesClose(resource);
}

function hasNodesClose(server: { readonly close: unknown }): boolean {
  return (['node:http', 'node:https'] as const).some(
    (name) => server.close === process.getBuiltinModule(name).Server.prototype.close,
  );
}

/**
 * Watches an HTTP or HTTPS server, and gives the function that closes it: it stops listening, and ends each
 * connection after its response. Node's own `close` serves a keep-alive client for as long as that stays busy.
 */
export function serverCloser(server: Server): () => Promise<void> {
  const sockets = new Set<Socket>();
  const responses = new Set<ServerResponse>();
  let closing = false;

  function makeLast(response: ServerResponse): void {
    if (!response.headersSent) response.setHeader('Connection', 'close');
  }

  function sweep(): void {
    // A browser opens connections that it may never use, and Node does not count them as idle.
    for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
    // Node counts a connection as idle while the end of its response is still being sent.
    if (![...responses].some((response) => response.writableEnded)) server.closeIdleConnections();
  }

  server.on('connection', (socket: Socket) => sockets.add(socket.once('close', () => sockets.delete(socket))));
  server.prependListener('request', (_request: IncomingMessage, response: ServerResponse) => {
    responses.add(response.once('close', () => responses.delete(response)));
    if (closing) makeLast(response);
  });

  return async () => {
    closing = true;
    responses.forEach(makeLast);
    if (!server.listening && sockets.size === 0) return;
    const timer = setInterval(sweep, SWEEP_MS).unref();
    // The HTTP server's own close would at once cut the connections that it takes for idle.
    const { Server } = process.getBuiltinModule('node:net');
    await new Promise((resolve) => {
      // A library may have replaced `close` since the server was handed over.
      if (hasNodesClose(server)) Server.prototype.close.call(server, resolve);
      else server.close(resolve);
    });
    clearInterval(timer);
  };
}
