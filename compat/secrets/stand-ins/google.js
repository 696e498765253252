// Stands in for Google's Secret Manager: AccessSecretVersion over gRPC, built from the protos that the SDK ships.
const { promisify } = require('node:util');
const { dirname, join } = require('node:path');
const grpc = require('@grpc/grpc-js');
const { fromJSON } = require('@grpc/proto-loader');

const protos = require(join(dirname(require.resolve('@google-cloud/secret-manager')), '../protos/protos.json'));
const service = fromJSON(protos, { longs: String })['google.cloud.secretmanager.v1.SecretManagerService'];

/** `versions` holds, by a version's full name, a payload or an error with a gRPC `code` and `details`. */
async function startGoogle(versions) {
  const requests = [];
  const server = new grpc.Server();
  server.addService(service, {
    AccessSecretVersion({ request: { name } }, reply) {
      requests.push(name);
      const found = versions[name] ?? {
        code: grpc.status.NOT_FOUND,
        details: `Secret [${name.split('/versions/')[0]}] not found or has no versions.`,
      };
      if ('code' in found) reply(found);
      else reply(null, { name, payload: found });
    },
  });
  const port = await promisify(server.bindAsync).call(server, '127.0.0.1:0', grpc.ServerCredentials.createInsecure());
  return { port, requests, close: () => server.forceShutdown() };
}

module.exports = { startGoogle };
