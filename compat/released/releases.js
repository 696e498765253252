const { execFileSync } = require('node:child_process');
const { mkdtempSync, realpathSync, rmSync, symlinkSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');

const ROOT = join(__dirname, '../..');

/** The commit of each release, the oldest first. After adding one, empty the list in differences.js. */
const RELEASES = ['2870637', '48625b9'];
const LAST_RELEASE = RELEASES.at(-1);

/** A temporary folder with a release's files and today's node_modules. It is removed when the process ends. */
function checkOut(release) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), `envclass-${release}-`)));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  const archive = join(folder, 'release.tar');
  try {
    execFileSync('git', ['archive', '--output', archive, release], { cwd: ROOT });
  } catch (cause) {
    throw new Error(`git cannot give the release ${release}. In a shallow clone, run git fetch --unshallow.`, {
      cause,
    });
  }
  execFileSync('tar', ['-xf', archive], { cwd: folder });
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
  return folder;
}

/** As `checkOut`, and built. To a file inside the folder, `envclass` is that release. */
function build(release) {
  const folder = checkOut(release);
  execFileSync('npm', ['run', '-s', 'build'], { cwd: folder, stdio: 'inherit' });
  return folder;
}

module.exports = { LAST_RELEASE, RELEASES, ROOT, build, checkOut };
