// Stands in for Google's Secret Manager: AccessSecretVersion over gRPC, built from the protos that the SDK ships,
// and over HTTP, which a client with `fallback: true` uses.
const { createServer } = require('node:http');
const { promisify } = require('node:util');
const { dirname, join } = require('node:path');
const grpc = require('@grpc/grpc-js');
const { fromJSON } = require('@grpc/proto-loader');
const { listen } = require('./listen');

const protos = require(join(dirname(require.resolve('@google-cloud/secret-manager')), '../protos/protos.json'));
const service = fromJSON(protos, { longs: String })['google.cloud.secretmanager.v1.SecretManagerService'];
const HTTP_STATUS = {
  FAILED_PRECONDITION: 400,
  UNAUTHENTICATED: 401,
  PERMISSION_DENIED: 403,
  NOT_FOUND: 404,
  RESOURCE_EXHAUSTED: 429,
  UNAVAILABLE: 503,
};

/** `versions` holds, by a version's full name, a payload or an error with a gRPC `code` and `details`. */
async function startGoogle(versions) {
  const requests = [];
  function find(name) {
    requests.push(name);
    const details = `Secret [${name.split('/versions/')[0]}] not found or has no versions.`;
    return versions[name] ?? { code: grpc.status.NOT_FOUND, details };
  }

  const server = new grpc.Server();
  server.addService(service, {
    AccessSecretVersion({ request: { name } }, reply) {
      const found = find(name);
      if ('code' in found) reply(found);
      else reply(null, { name, payload: found });
    },
  });
  const port = await promisify(server.bindAsync).call(server, '127.0.0.1:0', grpc.ServerCredentials.createInsecure());

  const http = await listen(
    createServer(({ url }, response) => {
      const name = /^\/v1\/(.*):access/.exec(url)[1];
      const { code, details, data, dataCrc32c } = find(name);
      const status = grpc.status[code];
      const body = data
        ? { name, payload: { data: data.toString('base64'), dataCrc32c: dataCrc32c?.toString() } }
        : { error: { code: HTTP_STATUS[status], message: details, status } };
      response.writeHead(HTTP_STATUS[status] ?? 200, { 'content-type': 'application/json' }).end(JSON.stringify(body));
    }),
  );
  const httpPort = Number(new URL(http.address).port);
  return { port, httpPort, requests, close: () => (server.forceShutdown(), http.close()) };
}

module.exports = { startGoogle };
