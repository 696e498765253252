const { execFileSync } = require('node:child_process');
const { join } = require('node:path');

/** The path of a command in a conda-forge package, which is installed at first use. */
function program(name, version, command = name) {
  const options = { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] };
  return join(execFileSync(join(__dirname, 'conda'), [`${name}=${version}`], options).trim(), command);
}

const NODE_VERSIONS = {
  'node-20': '20.19.3',
  'node-22.17': '22.17.0',
  'node-22': '22.22.3',
  'node-24': '24.16.0',
  'node-26': '26.10.0',
};

function nodeOf(name) {
  const version = NODE_VERSIONS[name];
  return { name: `Node ${version.replace(/\.\d+$/, '')}`, path: program('nodejs', version, 'node') };
}

module.exports = { nodeOf, program };
