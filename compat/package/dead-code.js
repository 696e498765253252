// Finds the files and exports in lib that no entry point reaches. A use in a spec does not count.
const { join } = require('node:path');
const { run } = require('./command');
const { ROOT, tool } = require('./tools');
const { ENTRIES, folder } = require('./workspace');

function deadCode(workspace) {
  // The `!` marks what ships, which is all that --production looks at.
  const config = {
    entry: [...ENTRIES.map((entry) => `${join('lib', entry.folder, 'index.ts')}!`), 'lib/cli.ts!'],
    project: ['lib/**/*.ts!'],
    include: ['files', 'exports', 'types', 'enumMembers', 'duplicates', 'dependencies', 'unlisted'],
  };
  function check() {
    const path = join(folder(workspace.path, { 'knip.json': config }), 'knip.json');
    return run([process.execPath, tool('knip/bin/knip.js'), '--production', '--no-progress', '--config', path], ROOT);
  }
  return [{ name: 'lib has no unused file, export or dependency', run: check }];
}

module.exports = { deadCode };
