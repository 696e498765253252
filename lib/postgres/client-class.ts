import type * as Pg from 'pg';
import { guardLogin } from './guard-login';
import type { Merged } from './merge-settings';
import { DEFAULT_CONNECT_TIMEOUT } from './postgres-settings';
import { prepareSession, takesTimeoutAtLogin } from './prepare-session';

/** How long a server has to close its side of a connection that the client has ended. */
const GOODBYE_MS = 2000;
const REFUSED_PARAMETER = /^unsupported startup parameter/;

type Connected = (error: Error | null, client?: Pg.Client) => void;

/** The class of a pool's connections. */
export function clientClass(Base: typeof Pg.Client, merged: Merged): typeof Pg.Client {
  const { statement_timeout: chosen = 0, pgbouncer } = merged;
  /** Whether the timeout goes with the login, so that every kind of reset returns to it. The first connection asks. */
  let timeoutAtLogin = chosen === 0 || pgbouncer ? Promise.resolve(false) : undefined;

  return class Client extends Base {
    declare readonly connectionParameters: object;
    readonly #given: string | Pg.ClientConfig | undefined;

    constructor(given?: string | Pg.ClientConfig) {
      super(given);
      this.#given = given;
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
      const opening = this.#open();
      if (!callback) return opening;
      opening.then((client) => (callback as Connected)(null, client), callback);
      return undefined;
    }

    async #open(): Promise<Pg.Client> {
      const atLogin = await (timeoutAtLogin ??= this.#askServer().catch((error: unknown) => {
        timeoutAtLogin = undefined;
        throw error;
      }));
      if (this.connection.stream.destroyed) throw new Error('Connection terminated');
      if (atLogin) Object.assign(this.connectionParameters, { statement_timeout: Math.ceil(chosen) });
      try {
        await this.#logIn(() => prepareSession(this, merged));
      } catch (error) {
        // A pooler may have taken the server's place.
        if (atLogin && REFUSED_PARAMETER.test((error as Error).message)) timeoutAtLogin = undefined;
        throw error;
      }
      return this;
    }

    /** Only a login shows whether there is a pooler, so this makes one beforehand, and closes it again. */
    async #askServer(): Promise<boolean> {
      const trial = new Client(this.#given);
      // A pool gives up on a connection by destroying its socket.
      const { stream } = this.connection;
      const giveUp = (): void => void trial.connection.stream.destroy();
      stream.once('close', giveUp);
      const answer = await trial.#logIn(() => takesTimeoutAtLogin(trial));
      await trial.end();
      stream.off('close', giveUp);
      return answer;
    }

    #logIn<T>(prepare: () => Promise<T>): Promise<T> {
      return open(this, () => super.connect(), prepare, merged);
    }
  };
}

/** The time limit is kept here, since a pool's `connectionTimeoutMillis` also ends a wait for a busy pool. */
async function open<T>(
  client: Pg.Client,
  logIn: () => Promise<unknown>,
  prepare: () => Promise<T>,
  merged: Merged,
): Promise<T> {
  const { connection } = client;
  const limit = merged.connect_timeout ?? DEFAULT_CONNECT_TIMEOUT;
  const late = `Connecting to the PostgreSQL server timed out after ${limit / 1000} s (PGCONNECT_TIMEOUT).`;
  const timer = limit > 0 ? setTimeout(() => connection.stream.destroy(new Error(late)), limit) : undefined;
  let prepared: T;
  try {
    const checkLogin = guardLogin(client, merged);
    await logIn();
    checkLogin();
    prepared = await prepare();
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
  return prepared;
}

function withAdvice(error: Error): Error {
  if (REFUSED_PARAMETER.test(error.message))
    error.message += '. A pooler may refuse PGSCHEMA and options. Give them to the role instead: ALTER ROLE … SET.';
  return error;
}
