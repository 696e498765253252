import type { PoolClient } from 'pg';
import { abortable } from '../../waits/promises';
import type { PoolLike } from '../database';

/**
 * pg offers no public way to a connection that is still being made. If a pool lacks these private fields, we stop
 * waiting for the connection, but cannot cut it.
 */
interface PoolInsides {
  readonly _clients?: readonly {
    readonly _connected?: boolean;
    readonly connection?: { readonly stream: { destroy(): unknown } };
  }[];
}

/**
 * `pool.connect()`, until the signal aborts. A pool with no time limit of its own would keep a place
 * for a connection to a silent server for ever, so such an attempt is cut.
 */
export async function borrow(pool: PoolLike, signal: AbortSignal, timeout: number): Promise<PoolClient> {
  const clients = (): NonNullable<PoolInsides['_clients']> => [...((pool as PoolInsides)._clients ?? [])];
  const earlier = clients();
  const since = performance.now();
  const lent = pool.connect() as Promise<PoolClient>;
  const own = clients().filter((client) => !earlier.includes(client));
  try {
    return await abortable(lent, signal);
  } catch (error) {
    if (!signal.aborted) throw error;
    lent.then(
      (client) => client.release(),
      () => undefined,
    );
    // In the queue of a full pool, the attempts ahead are cut, once they too have had the whole time.
    const [stuck, delay] = own.length > 0 ? [own, 0] : [earlier, since + timeout - performance.now()];
    const cut = (): void => {
      for (const client of stuck) if (client._connected === false) client.connection?.stream.destroy();
    };
    if (delay <= 1) cut();
    else if (delay < 2 ** 31) setTimeout(cut, delay).unref();
    throw error;
  }
}
