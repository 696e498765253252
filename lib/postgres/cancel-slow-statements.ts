import type { Client, Connection, DatabaseError } from 'pg';

/** How long a server has to act on a request to cancel. */
const GRACE_MS = 5000;
const QUERY_CANCELED = '57014';

/** What pg has and its types leave out. */
interface Canceller extends Connection {
  connect(portOrPath: number | string, host?: string): void;
  cancel(processID: unknown, secretKey: unknown): void;
}

/**
 * A statement timeout that is kept by the client, for a session in which nothing may be set. pg's own
 * `query_timeout` only stops waiting, so a statement that it has reported as failed may still commit.
 */
export function cancelSlowStatements(client: Client, limit: number): void {
  const { connection } = client;
  let timer: NodeJS.Timeout | undefined;
  let expired = false;

  function expire(): void {
    expired = true;
    requestCancel(client);
    const silent = new Error('The PostgreSQL server did not answer a request to cancel a slow statement.');
    timer = setTimeout(() => connection.stream.destroy(silent), GRACE_MS).unref();
  }

  // These two send the messages that start a statement, or the next batch of a cursor.
  for (const name of ['query', 'execute'] as const) {
    const send = connection[name].bind(connection) as (...args: unknown[]) => void;
    connection[name] = (...args: unknown[]): void => {
      clearTimeout(timer);
      expired = false;
      timer = setTimeout(expire, limit).unref();
      send(...args);
    };
  }
  // Ahead of pg's own listeners, which start the next statement.
  for (const event of ['readyForQuery', 'portalSuspended', 'end'])
    connection.prependListener(event, () => clearTimeout(timer));
  // The server dependsOn a user's request, which would send the reader of a log the wrong way.
  connection.prependListener('errorMessage', (error: DatabaseError) => {
    if (expired && error.code === QUERY_CANCELED)
      error.message = `canceling statement due to statement timeout of ${limit / 1000} s (PGSTATEMENTTIMEOUT)`;
  });
}

function requestCancel(client: Client): void {
  const { host, port, processID, secretKey } = client as Client & { processID: unknown; secretKey: unknown };
  const canceller = new (client.connection.constructor as new () => Canceller)();
  const close = (): void => void canceller.stream.destroy();
  canceller.on('error', close).on('connect', () => canceller.cancel(processID, secretKey));
  if (host.startsWith('/')) canceller.connect(`${host}/.s.PGSQL.${port}`);
  else canceller.connect(port, host);
  setTimeout(close, GRACE_MS).unref();
}
