const { execFileSync } = require('node:child_process');
const { join } = require('node:path');

/** What the command writes for one of the classes. */
exports.generate = (kind, className) =>
  execFileSync(
    process.execPath,
    [join(__dirname, '../../dist/cli.js'), 'generate', kind, `${join(__dirname, 'classes.js')}#${className}`],
    { encoding: 'utf8' },
  );
