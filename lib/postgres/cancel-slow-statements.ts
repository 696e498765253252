import type { Client, DatabaseError } from 'pg';
import { retryDelay } from '../waits/timers';
import { IDLE } from './database';
import { NOT_SENT } from './in-doubt';
import { requestCancel } from './request-cancel';

/** How long a statement has to end after its limit, and a server to answer a request to cancel. */
const GRACE_MS = 5000;
/** Between two requests to cancel. Each takes one of a pooler's places for clients. */
const FIRST_PAUSE_MS = 200;
const LONGEST_PAUSE_MS = 1000;
const QUERY_CANCELED = '57014';

const NO_ANSWER = 'The PostgreSQL server did not answer a request to cancel a slow statement.';
const MAY_COMMIT = 'The connection was closed, but that statement may still run and commit.';
const MAY_RUN =
  'The connection was closed. That statement may still run, but its transaction is rolled back unless the statement itself commits it.';

/**
 * A statement timeout that is kept by the client, for a session in which nothing may be set. pg's own
 * `query_timeout` only stops waiting, so a statement that it has reported as failed may still commit.
 */
export function cancelSlowStatements(client: Client, limit: number): void {
  const { connection } = client;
  /** A statement is `held` while a request to cancel the one before it is open. */
  let statement: 'none' | 'held' | 'running' | 'overdue' = 'none';
  let requestIsOpen = false;
  let inTransaction = false;
  let cancelTimer: NodeJS.Timeout | undefined;
  let graceTimer: NodeJS.Timeout | undefined;

  function start(): void {
    finish();
    statement = requestIsOpen ? 'held' : 'running';
    if (statement === 'running') cancelTimer = setTimeout(expire, limit).unref();
  }

  function finish(): void {
    statement = 'none';
    clearTimeout(cancelTimer);
    clearTimeout(graceTimer);
  }

  function expire(): void {
    statement = 'overdue';
    graceTimer = setTimeout(cut, GRACE_MS).unref();
    void cancel(0);
  }

  async function cancel(earlierRequests: number): Promise<void> {
    // A request names a connection and not a statement, so it would hit whatever is sent before it is over.
    connection.stream.cork();
    requestIsOpen = true;
    if (!(await requestCancel(client, GRACE_MS))) return cut();
    requestIsOpen = false;
    connection.stream.uncork();
    if (statement === 'held') start();
    else if (statement === 'overdue') {
      // PgBouncer drops a request for a client that is still in its queue, and runs the statement later.
      const pause = retryDelay(earlierRequests, FIRST_PAUSE_MS, LONGEST_PAUSE_MS);
      cancelTimer = setTimeout(() => void cancel(earlierRequests + 1), pause).unref();
    }
  }

  function cut(): void {
    const ifOverdue = inTransaction ? MAY_RUN : MAY_COMMIT;
    connection.stream.destroy(new Error(`${NO_ANSWER} ${statement === 'overdue' ? ifOverdue : NOT_SENT}`));
  }

  // These two send the messages that start a statement, or the next batch of a cursor.
  for (const name of ['query', 'execute'] as const) {
    const send = connection[name].bind(connection) as (...args: unknown[]) => void;
    connection[name] = (...args: unknown[]): void => {
      start();
      send(...args);
    };
  }
  // A goodbye that waited for an open request would keep the process alive. pg says none while a statement is held.
  const end = connection.end.bind(connection);
  connection.end = (): void => {
    connection.stream.uncork();
    end();
  };
  // Ahead of pg's own listeners, which start the next statement.
  for (const event of ['readyForQuery', 'portalSuspended', 'end']) connection.prependListener(event, finish);
  connection.on('readyForQuery', ({ status }: { status: string }) => (inTransaction = status !== IDLE));
  // The server's message blames a user's request, which would send the reader of a log the wrong way.
  connection.prependListener('errorMessage', (error: DatabaseError) => {
    if (statement === 'overdue' && error.code === QUERY_CANCELED)
      error.message = `canceling statement due to statement timeout of ${limit / 1000} s (PGSTATEMENTTIMEOUT)`;
  });
}
