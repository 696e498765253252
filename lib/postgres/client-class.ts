import type * as Pg from 'pg';
import { guardLogin } from './guard-login';
import type { Merged } from './merge-settings';
import { DEFAULT_CONNECT_TIMEOUT } from './postgres-settings';
import { prepareSession } from './prepare-session';

/** How long a server has to close its side of a connection that the client has ended. */
const GOODBYE_MS = 2000;

type Connected = (error: Error | null, client?: Pg.Client) => void;

/** The class of a pool's connections. */
export function clientClass(Base: typeof Pg.Client, merged: Merged): typeof Pg.Client {
  return class Client extends Base {
    declare readonly connectionParameters: object;

    constructor(given?: string | Pg.ClientConfig) {
      super(given);
      // pg fills these from process.env when they are unset, and has no value that means "none".
      const { application_name, options } = { ...(given as Pg.ClientConfig) };
      Object.assign(this.connectionParameters, { application_name, options, replication: undefined });
      // pg leaves the socket open when it gives up on logging in, which keeps the process alive.
      this.connection.on('error', () => this.connection.stream.destroy());
      // An `error` event with no listener ends the process. The connection's queries reject.
      this.on('error', () => undefined);
    }

    override connect(): Promise<Pg.Client>;
    override connect(callback: Connected | ((error: Error) => void)): void;
    override connect(callback?: Connected | ((error: Error) => void)): Promise<Pg.Client> | undefined {
      const opening = open(this, () => super.connect(), merged);
      if (!callback) return opening;
      opening.then((client) => (callback as Connected)(null, client), callback);
      return undefined;
    }
  };
}

/** The time limit is kept here, since a pool's `connectionTimeoutMillis` also ends a wait for a busy pool. */
async function open(client: Pg.Client, logIn: () => Promise<unknown>, merged: Merged): Promise<Pg.Client> {
  const { connection } = client;
  const limit = merged.connect_timeout ?? DEFAULT_CONNECT_TIMEOUT;
  const late = `Connecting to the PostgreSQL server timed out after ${limit / 1000} s (PGCONNECT_TIMEOUT).`;
  const timer = limit > 0 ? setTimeout(() => connection.stream.destroy(new Error(late)), limit) : undefined;
  try {
    const checkLogin = guardLogin(client, merged);
    await logIn();
    checkLogin();
    await prepareSession(client, merged);
  } catch (error) {
    connection.stream.destroy();
    throw withAdvice(error as Error);
  } finally {
    clearTimeout(timer);
  }
  // A silent server never closes its side, which would keep `pool.end()` waiting and the process alive.
  connection.stream.once('finish', () => {
    const goodbye = setTimeout(() => connection.stream.destroy(), GOODBYE_MS).unref();
    connection.once('end', () => clearTimeout(goodbye));
  });
  return client;
}

function withAdvice(error: Error): Error {
  if (/^unsupported startup parameter/.test(error.message))
    error.message += '. A pooler may refuse PGSCHEMA and options. Give them to the role instead: ALTER ROLE … SET.';
  return error;
}
