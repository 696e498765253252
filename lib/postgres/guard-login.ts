import type { Client } from 'pg';
import type { Merged } from './merge-settings';

/**
 * Holds a login to `channel_binding=require` and `require_auth`. pg answers whatever the server asks,
 * so this cuts the connection before a password is sent in a weaker way. Call it before `connect()`,
 * and what it gives after: that throws when the server let the client in without proving itself.
 */
export function guardLogin(client: Client, { channel_binding, require_auth }: Merged): () => void {
  const { connection } = client;
  let completed = 'none';

  function objection(method: string, bound: boolean): Error | undefined {
    const asked = `The PostgreSQL server asks for ${method === 'none' ? 'no password' : `a login by ${method}`}`;
    if (channel_binding === 'require' && !bound) {
      return new Error(
        `${asked} and offers no channel binding, which channel_binding or PGCHANNELBINDING requires. ` +
          'If it never does, as behind some poolers, use the SSL mode verify-full in its place.',
      );
    }
    if (require_auth === undefined) return undefined;
    const listed = require_auth.replaceAll('!', '').split(',').includes(method);
    const allowed = listed !== require_auth.startsWith('!');
    return allowed ? undefined : new Error(`${asked}, which require_auth or PGREQUIREAUTH does not allow.`);
  }

  function onRequest(method: string, bound = false): void {
    const error = objection(method, bound);
    if (error) connection.stream.destroy(error);
    else if (method !== 'scram-sha-256') completed = method;
  }

  connection
    .on('authenticationCleartextPassword', () => onRequest('password'))
    .on('authenticationMD5Password', () => onRequest('md5'))
    // pg chooses binding whenever it is offered.
    .on('authenticationSASL', ({ mechanisms }: { mechanisms: string[] }) =>
      onRequest('scram-sha-256', mechanisms.includes('SCRAM-SHA-256-PLUS')),
    )
    // pg checks the server's proof in this message, and fails the login when it is wrong.
    .on('authenticationSASLFinal', () => (completed = 'scram-sha-256'));

  return () => {
    const error = connection.stream.errored ?? objection(completed, completed === 'scram-sha-256');
    if (error) throw error;
  };
}
