import { once } from 'node:events';
import { createServer, type Server } from 'node:http';

/** Stands in for a secret manager: it serves one set of secrets to one token, on a free local port. */
export async function startSecretServer(token: string, secrets: Record<string, string>): Promise<Server> {
  const server = createServer((request, response) => {
    const allowed = request.headers.authorization === `Bearer ${token}`;
    response.writeHead(allowed ? 200 : 403, { connection: 'close' }).end(allowed ? JSON.stringify(secrets) : '');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}
