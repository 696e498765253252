import { parseCommand } from '../../lib/cli/command';
import { usage } from '../../lib/cli/usage';
import { envclass } from './in-process';

describe('wrong usage', () => {
  test.each([
    ['check', 'FILE is missing.'],
    ['check a.ts b.ts', 'there are too many arguments.'],
    ['check a.ts TOKEN=hunter22', 'there are too many arguments.'],
    ['check a.ts --strcit', '--strcit is not an option here. Did you mean --strict?'],
    ['check a.ts --token=hunter22', '--token is not an option here.'],
    ['check a.ts --out x', '--out is not an option here.'],
    ['check a.ts -e', '-e needs a value.'],
    ['check a.ts -e --json', '-e needs a value.'],
    ['check a.ts --json=no', '--json takes no value.'],
    ['explain a.ts --strict', '--strict is not an option here.'],
    ['run a.ts', 'write the COMMAND to run after --.'],
    ['run a.ts psql -h db', 'write the COMMAND to run after --.'],
    ['run a.ts node --version', 'write the COMMAND to run after --.'],
    ['run a.ts -- TOKEN=hunter22 node', 'COMMAND runs with no shell, so set variables before "envclass".'],
    ['audit a.ts --allow', '--allow needs a value.'],
    ['audit a.ts -e .env', '-e is not an option here.'],
    ['generate a.ts', '"a.ts" is not a KIND. Use one of example, markdown, json-schema, kubernetes, compose, help.'],
    ['generate example a.ts --check', '--check needs --out PATH, the file to compare with.'],
    ['generate example a.ts --name x', '--name is not an option here.'],
    ['generate example a.ts -o x -o y', '--out is given twice.'],
    ['generate example a.ts -- x', 'there are too many arguments.'],
    ['init', 'ENV_FILE is missing.'],
    ['store', 'the subcommand is missing. Use one of set, unset, history, rollback.'],
    ['store set a.ts', 'NAME=text is missing.'],
    ['store set a.ts A=1 hunter22', 'setting 2 is not NAME=text.'],
    ['store set a.ts A=1 A=2', 'A is given twice.'],
    ['store set a.ts A=1 --limit 1', '--limit is not an option here.'],
    ['store set a.ts A=1 --if-revision x', '--if-revision is "x". Expected a whole number of at least 0.'],
    ['store unset a.ts A=hunter22', 'unset takes names, without values.'],
    ['store rollback a.ts', 'REVISION is missing.'],
    ['store rollback a.ts 1 2', 'there are too many arguments.'],
    ['store history a.ts --order up', '--order is "up". Expected one of asc, desc.'],
  ])('%s exits with 2', async (line, problem) => {
    expect(await envclass(line)).toEqual({
      code: 2,
      stdout: '',
      stderr: `envclass: ${problem}\nRun "envclass ${line.split(' ')[0]} --help" for usage.\n`,
    });
  });

  test.each([
    [[], 'the command is missing'],
    [['chekc'], '"chekc" is not a command'],
  ])('%j lists the commands', async (argv, problem) => {
    expect((await envclass(argv)).stderr).toBe(
      `envclass: ${problem}. Use one of check, explain, run, audit, generate, init, store.\nRun "envclass --help" for usage.\n`,
    );
  });
});

describe('help', () => {
  test.each([
    ['--help', undefined],
    ['help', undefined],
    ['help init', 'init'],
    ['check a.ts --wrong -h', 'check'],
  ])('is asked for by %s', (line, topic) => {
    expect(parseCommand(line.split(' '))).toEqual({ name: 'help', topic });
  });

  test('is not asked for by a KIND, nor by an argument of the application', () => {
    expect(parseCommand(['generate', 'help', 'a.ts'])).toMatchObject({ name: 'generate', kind: 'help' });
    expect(parseCommand(['check', 'a.ts', '--', '--help'])).toMatchObject({ applicationArguments: ['--help'] });
  });

  test.each([undefined, 'check', 'explain', 'run', 'audit', 'generate', 'init', 'store'] as const)(
    'on %s fits 80 columns',
    (topic) => {
      expect(usage(topic)).toMatch(new RegExp(`^Usage: envclass ${topic ?? 'COMMAND'} `));
      expect(usage(topic)).not.toMatch(/.{81}/);
    },
  );
});
