import type { Socket } from 'node:net';
import type { Client, Connection } from 'pg';

/** What pg has and its types leave out. */
interface Canceller extends Connection {
  readonly stream: Socket;
  connect(portOrPath: number | string, host?: string): void;
  cancel(processID: unknown, secretKey: unknown): void;
}

/**
 * Asks the server to cancel whatever a client is running, on a connection that keeps no process alive. The server's only
 * answer is to close that connection, when it has acted on the request or dropped it.
 *
 * @returns Whether the request is over. It is not if it was sent, and the server has not closed within `timeout`.
 */
export function requestCancel(client: Client, timeout: number): Promise<boolean> {
  const { host, port, processID, secretKey } = client as Client & { processID: unknown; secretKey: unknown };
  const canceller = new (client.connection.constructor as new () => Canceller)();
  const { stream } = canceller;
  const close = (): void => void stream.destroy();
  canceller.on('error', close).on('connect', () => canceller.cancel(processID, secretKey));
  if (host.startsWith('/')) canceller.connect(`${host}/.s.PGSQL.${port}`);
  else canceller.connect(port, host);
  stream.unref();

  // Until it has connected, even a socket that is unref'd keeps the process alive.
  const stopConnecting = (): void => {
    if (stream.connecting) close();
  };
  client.connection.once('end', stopConnecting);

  return new Promise((resolve) => {
    const timer = setTimeout(() => {
      resolve(stream.connecting);
      close();
    }, timeout).unref();
    stream.once('close', () => {
      clearTimeout(timer);
      client.connection.off('end', stopConnecting);
      resolve(true);
    });
  });
}
