// Puts the sample's secret into moto. Run it under with-moto.
const { SecretsManager } = require('@aws-sdk/client-secrets-manager');
const { motoEndpoint } = require('./support');

new SecretsManager({ endpoint: motoEndpoint() }).createSecret({
  Name: 'prod/db',
  SecretString: JSON.stringify({ username: 'shop', password: 'password-from-moto' }),
});
