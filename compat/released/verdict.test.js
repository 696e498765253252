const assert = require('node:assert/strict');
const { test } = require('node:test');
const { complaintsAbout, specsOf } = require('./verdict');

const spec = (fullName, status) => ({ fullName, status, failureMessages: status === 'failed' ? ['Wrong.'] : [] });
const entry = { file: 'a.spec.ts', reason: 'wording', why: 'It says more.', specs: ['one'] };

function complaints(assertionResults, differences, { status = 'passed', whole = true } = {}) {
  const testResults = [{ name: '/release/a.spec.ts', status, message: 'No such module.', assertionResults }];
  return complaintsAbout(specsOf({ testResults }, '/release'), differences, whole);
}

test('a listed failure is allowed, and any other is not', () => {
  assert.deepEqual(complaints([spec('one', 'failed'), spec('two', 'passed')], [entry]), []);
  assert.deepEqual(complaints([spec('one', 'failed'), spec('two', 'failed')], [entry]), [
    'a.spec.ts: "two" fails.\nWrong.',
  ]);
});

test('a spec that is skipped, a file that does not load and an empty run are failures', () => {
  assert.deepEqual(complaints([spec('one', 'pending')], []), ['a.spec.ts: "one" fails.\nIt is pending.']);
  assert.deepEqual(complaints([], [], { status: 'failed' }), ['a.spec.ts: "" fails.\nNo such module.']);
  assert.deepEqual(complaints([], []), ['No spec ran.']);
});

test('the list holds only specs that fail', () => {
  const elsewhere = { ...entry, file: 'b.spec.ts' };
  assert.deepEqual(complaints([spec('one', 'passed')], [entry, elsewhere]), [
    'a.spec.ts: "one" does not fail. Take it off the list.',
    'b.spec.ts: "one" does not fail. Take it off the list.',
  ]);
  assert.deepEqual(complaints([spec('one', 'passed')], [elsewhere], { whole: false }), []);
});

test('an entry needs one of the three reasons', () => {
  assert.deepEqual(complaints([spec('one', 'failed')], [{ ...entry, reason: 'redesign' }]), [
    'An entry for a.spec.ts needs a why, and one of these reasons: wording, corrected result, mock of internals.',
  ]);
});
