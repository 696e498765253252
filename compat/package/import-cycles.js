// Finds files in lib that import each other, directly or not. An import of a type counts too.
const { run } = require('./command');
const { ROOT, tool } = require('./tools');

function importCycles() {
  const options = ['--no-tree', '--no-warning', '--no-progress', '--exit-code', 'circular:1'];
  const check = () => run([process.execPath, tool('dpdm/lib/bin/dpdm.js'), ...options, 'lib/**/*.ts'], ROOT);
  return [{ name: 'lib has none', run: check }];
}

module.exports = { importCycles };
