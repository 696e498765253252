const { relative } = require('node:path');

const REASONS = ['wording', 'corrected result', 'mock of internals'];

/** One row for each spec in jest's JSON. A file that failed outside its specs is a row with no name. */
function specsOf({ testResults }, folder) {
  return testResults.flatMap(({ name: path, status, message, assertionResults }) => {
    const file = relative(folder, path);
    const specs = assertionResults.map(({ fullName, status, failureMessages }) => ({
      file,
      name: fullName,
      failure: status === 'passed' ? undefined : failureMessages.join('\n') || `It is ${status}.`,
    }));
    const failedOutside = status === 'failed' && specs.every(({ failure }) => failure === undefined);
    return failedOutside ? [...specs, { file, name: '', failure: message }] : specs;
  });
}

/**
 * What is wrong with a run: each failure that is not listed, and each listed spec that did not fail.
 *
 * @param whole Every file was meant to run, so a listed file that did not is wrong too.
 */
function complaintsAbout(specs, differences, whole) {
  const ran = new Set(specs.map(({ file }) => file));
  const failed = specs.filter(({ failure }) => failure !== undefined);
  const listed = differences.flatMap(({ file, specs: names }) => names.map((name) => ({ file, name })));
  const isIn = (list, { file, name }) => list.some((other) => other.file === file && other.name === name);
  const title = ({ file, name }) => `${file}: ${JSON.stringify(name)}`;
  return [
    ...(specs.length === 0 ? ['No spec ran.'] : []),
    ...differences
      .filter(({ reason, why }) => !REASONS.includes(reason) || !why)
      .map(({ file }) => `An entry for ${file} needs a why, and one of these reasons: ${REASONS.join(', ')}.`),
    ...failed.filter((spec) => !isIn(listed, spec)).map((spec) => `${title(spec)} fails.\n${spec.failure}`),
    ...listed
      .filter((spec) => (whole || ran.has(spec.file)) && !isIn(failed, spec))
      .map((spec) => `${title(spec)} does not fail. Take it off the list.`),
  ];
}

module.exports = { complaintsAbout, specsOf };
