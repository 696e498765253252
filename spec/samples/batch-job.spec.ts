import { runSample } from '../support/sample';

test('the batch job runs on PGlite when no server is named', () => {
  const { status, stdout, stderr } = runSample('batch-job', { BATCH_SIZE: '12' });
  expect({ status, stderr, lines: stdout.replace(/^.{20}/gm, '').split('\n') }).toEqual({
    status: 0,
    stderr: '',
    lines: [
      '[info     ] Job started        database=PGlite dryRun=false',
      '[info     ] Marked overdue     batch=1 count=12',
      '[info     ] Marked overdue     batch=2 count=12',
      '[info     ] Marked overdue     batch=3 count=1',
      '[info     ] Job finished       total=25',
      '',
    ],
  });
});

test('the batch job prints the report of a bad setting, and no stack', () => {
  expect(runSample('batch-job', { BATCH_SIZE: '0' })).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(
      /^JobConfig has 1 problem:\n\n {2}- BATCH_SIZE .*\n {4}About: Invoices in one transaction\n$/,
    ),
  });
});
