const assert = require('node:assert/strict');
const { mkdtempSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { test } = require('node:test');
const { SSM } = require('@aws-sdk/client-ssm');
const { envFile, loadConfig } = require('envclass');
const { motoEndpoint, secretsClass } = require('./support');

test('the AWS SDK takes its region from a .env file through exportEnv, and makes no request', async (t) => {
  const folder = mkdtempSync(join(tmpdir(), 'envclass-'));
  t.after(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, '.env'), 'AREA=ap-southeast\nAWS_REGION=${AREA}-2\nAPI_KEY=the-api-key\n');
  const sources = [envFile(join(folder, '.env'))];
  const AppConfig = secretsClass('API_KEY');
  const handle = t.mock.fn();
  const region = () => new SSM({ endpoint: motoEndpoint(), requestHandler: { handle } }).config.region();
  delete process.env.AWS_REGION;

  loadConfig(AppConfig, { sources });
  await assert.rejects(region(), { message: 'Region is missing' });

  loadConfig(AppConfig, { sources, exportEnv: true });
  assert.equal(await region(), 'ap-southeast-2');
  assert.equal(handle.mock.callCount(), 0);
});
