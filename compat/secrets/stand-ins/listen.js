const { once } = require('node:events');

/** Starts an HTTP or HTTPS server on a free port of loopback. */
async function listen(server, protocol = 'http') {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    address: `${protocol}://127.0.0.1:${server.address().port}`,
    close() {
      server.closeAllConnections();
      return new Promise((closed) => server.close(closed));
    },
  };
}

module.exports = { listen };
