const { relative } = require('node:path');
const { stripVTControlCharacters } = require('node:util');

const REASONS = ['wording', 'corrected result', 'mock of internals'];

/** One row for each spec in jest's JSON, and one for each file that failed outside its specs. */
function specsOf({ testResults }, folder) {
  return testResults.flatMap(({ name: path, status, message, assertionResults }) => {
    const file = relative(folder, path);
    const specs = assertionResults.map(({ fullName, status, failureMessages }) => ({
      file,
      name: fullName,
      status,
      failure: stripVTControlCharacters(failureMessages.join('\n')),
    }));
    const failedOutside =
      message.includes('Test suite failed to run') ||
      (status === 'failed' && specs.every((spec) => spec.status !== 'failed'));
    return failedOutside ? [...specs, { file, name: '', status: 'broken', failure: message }] : specs;
  });
}

/**
 * What is wrong with a run: each spec that does not pass and is not listed, and each listed spec that does not fail as
 * its entry says. A name that is listed once excuses one spec.
 *
 * @param whole Every file was meant to run, so a listed file that did not is wrong too.
 */
function complaintsAbout(specs, differences, whole) {
  const complaints = specs.length === 0 ? ['No spec ran.'] : [];
  const unexcused = new Set(specs.filter(({ status }) => status !== 'passed'));
  for (const { reason, why, shows, files } of differences) {
    if (!REASONS.includes(reason) || !why || !(shows instanceof RegExp)) {
      complaints.push(`Each entry needs why, shows, and one of these reasons: ${REASONS.join(', ')}.`);
      continue;
    }
    for (const [file, names] of Object.entries(files)) {
      if (!whole && !specs.some((spec) => spec.file === file)) continue;
      for (const name of names) {
        const isIt = (spec) => spec.file === file && spec.name === name && spec.status === 'failed';
        const excused = [...unexcused].find((spec) => isIt(spec) && shows.test(spec.failure));
        if (!unexcused.delete(excused)) complaints.push(`${title(file, name)} does not fail as its entry says.`);
      }
    }
  }
  for (const { file, name, status, failure } of unexcused)
    complaints.push(`${title(file, name)} is ${status}.\n${failure}`);
  return complaints;
}

function title(file, name) {
  return `${file}: ${JSON.stringify(name)}`;
}

module.exports = { complaintsAbout, specsOf };
