const assert = require('node:assert/strict');
const { test } = require('node:test');
const { complaintsAbout, specsOf } = require('./verdict');

const failed = (fullName, failure = 'Other words') => ({ fullName, status: 'failed', failureMessages: [failure] });
const ended = (fullName, status) => ({ fullName, status, failureMessages: [] });
const entry = { reason: 'wording', why: 'It says more.', shows: /words/, files: { 'a.spec.ts': ['one'] } };
const NOT_AS_LISTED = 'a.spec.ts: "one" does not fail as its entry says.';

function complaints(assertionResults, differences, { status = 'passed', message = '', whole = true } = {}) {
  const testResults = [{ name: '/release/a.spec.ts', status, message, assertionResults }];
  return complaintsAbout(specsOf({ testResults }, '/release'), differences, whole);
}

test('a listed failure is allowed, and any other is not', () => {
  assert.deepEqual(complaints([failed('one'), ended('two', 'passed')], [entry]), []);
  assert.deepEqual(complaints([failed('one'), failed('two')], [entry]), ['a.spec.ts: "two" is failed.\nOther words']);
});

test('an entry excuses no other failure of its spec, and no second spec of that name', () => {
  assert.deepEqual(complaints([failed('one', 'TypeError')], [entry]), [
    NOT_AS_LISTED,
    'a.spec.ts: "one" is failed.\nTypeError',
  ]);
  assert.deepEqual(complaints([failed('one'), failed('one')], [entry]), ['a.spec.ts: "one" is failed.\nOther words']);
});

test('nothing excuses a skipped spec, a broken file or an empty run', () => {
  assert.deepEqual(complaints([ended('one', 'pending')], [entry]), [NOT_AS_LISTED, 'a.spec.ts: "one" is pending.\n']);
  assert.deepEqual(complaints([], [], { status: 'failed', message: 'Gone' }), ['a.spec.ts: "" is broken.\nGone']);
  assert.deepEqual(complaints([failed('one')], [entry], { status: 'failed', message: 'Test suite failed to run' }), [
    'a.spec.ts: "" is broken.\nTest suite failed to run',
  ]);
  assert.deepEqual(complaints([], []), ['No spec ran.']);
});

test('the list holds only specs that fail', () => {
  const elsewhere = { ...entry, files: { 'b.spec.ts': ['one'] } };
  assert.deepEqual(complaints([ended('one', 'passed')], [entry, elsewhere]), [
    NOT_AS_LISTED,
    'b.spec.ts: "one" does not fail as its entry says.',
  ]);
  assert.deepEqual(complaints([ended('one', 'passed')], [elsewhere], { whole: false }), []);
});

test('an entry needs one of the three reasons', () => {
  assert.equal(
    complaints([failed('one')], [{ ...entry, reason: 'redesign' }])[0],
    'Each entry needs why, shows, and one of these reasons: wording, corrected result, mock of internals.',
  );
});
