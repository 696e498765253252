import { Config, Default, EnvVar, Secret } from 'envclass';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { project } from '../support/project';
import { envclass, lines } from './in-process';

describe("the program's environment", () => {
  class AppConfig {
    @EnvVar({ deprecatedNames: ['HTTP_PORT'] }) @Default(3000) port!: number;
    @EnvVar() @Secret({ unset: true }) token!: string;
  }
  const exported = { AppConfig };

  test("is the shell's, over the .env files' values, and has no default", async () => {
    const files = { '.env': 'TOKEN=hunter22\nREGION=eu\nZONE=${REGION}-1\nEDITOR=ed' };
    expect(await envclass('run config.ts -e .env -- true', { exported, files, env: { EDITOR: 'vi' } })).toEqual({
      code: 0,
      stdout: '',
      stderr: '',
      environment: { EDITOR: 'vi', TOKEN: 'hunter22', REGION: 'eu', ZONE: 'eu-1' },
    });
  });

  test("has the text of a secret's file, in place of its path", async () => {
    const setting = { exported, files: { token: 'hunter22\n' }, env: { TOKEN_FILE: 'token' } };
    expect((await envclass('run config.ts -- true', setting)).environment).toEqual({ TOKEN: 'hunter22' });
  });

  test('has a declared variable that is made from an unset secret, with no warning that it lacks it', async () => {
    class WithHeader extends AppConfig {
      @EnvVar() header!: string;
    }
    const files = { '.env': 'TOKEN=hunter22\nHEADER=Bearer ${TOKEN}' };
    expect(await envclass('run config.ts -e .env --strict -- true', { exported: { WithHeader }, files })).toEqual({
      code: 0,
      stdout: '',
      stderr: '',
      environment: { TOKEN: 'hunter22', HEADER: 'Bearer hunter22' },
    });
  });

  test("keeps the shell's other variables with --no-env, and none that is declared", async () => {
    const setting = {
      exported,
      files: { '.env': 'TOKEN=hunter22' },
      env: { PATH: '/bin', PORT: 'eighty', TOKEN: 'old' },
    };
    const { environment } = await envclass('run config.ts -e .env --no-env -- true', setting);
    expect(environment).toEqual({ PATH: '/bin', TOKEN: 'hunter22' });
  });

  test.each(['', ' --json'])('comes with the warnings, and nothing on stdout, in run%s', async (flag) => {
    const env = { HTTP_PORT: '80', TOKEN: 'hunter22' };
    expect(await envclass(`run config.ts${flag} -- true`, { exported, env })).toEqual({
      code: 0,
      stdout: '',
      stderr: lines('AppConfig has 1 warning:', '', '  - HTTP_PORT (environment) is deprecated. Rename it to PORT.'),
      environment: { ...env, PORT: '80' },
    });
  });

  test.each([
    ['', { PORT: 'eighty' }],
    [' --json', {}],
    [' --strict', { HTTP_PORT: '80', TOKEN: 'hunter22' }],
  ])('is withheld where check%s fails', async (flag, env) => {
    const checked = await envclass(`check config.ts${flag}`, { exported, env });
    expect(await envclass(`run config.ts${flag} -- true`, { exported, env })).toEqual({ ...checked, code: 1 });
  });

  test('cannot hold a NUL, and the refusal shows no value', async () => {
    @Config({ sources: [{ name: 'vault', read: () => ({ TOKEN: 'hunter\0two' }) }] })
    class Fetched extends AppConfig {}
    const setting = { exported: { Fetched } };
    expect(await envclass('run config.ts -- true', setting)).toEqual({
      code: 2,
      stdout: '',
      stderr: 'envclass: TOKEN holds a NUL character, which no environment can. Nothing was run.\n',
    });
  });
});

describe('the installed command', () => {
  const BIN = 'node_modules/.bin/envclass';
  const cwd = project({
    'config.js': `const { Config, EnvVar, Secret, commandLine, envFile, read } = require('envclass');
      class AppConfig {}
      EnvVar({ type: read.port() })(AppConfig.prototype, 'port');
      for (const decorate of [EnvVar({ type: String }), Secret()]) decorate(AppConfig.prototype, 'token');
      const resolve = async ({ name }) => { if (name !== 'token') throw new Error('not found'); return 'hunter' + 22; };
      Config({ sources: [envFile('.env'), commandLine()], resolvers: [{ scheme: 'acme', resolve }] })(AppConfig);
      module.exports = { AppConfig };`,
    '.env': 'PORT=80\nTOKEN=acme://token\nAUTH=Bearer ${TOKEN}',
    'echo.js': `const { PORT, TOKEN, AUTH, NODE_CHANNEL_FD } = process.env;
      const input = require('fs').readFileSync(0, 'utf8');
      console.log(JSON.stringify({ args: process.argv.slice(2), input, PORT, TOKEN, AUTH, NODE_CHANNEL_FD }));
      console.error('done');
      process.exitCode = 42;`,
    'server.js': `process.on('SIGTERM', () => setTimeout(() => { console.log('closed'); process.exit(7); }, 50));
      console.log(process.pid, process.env.TOKEN.length);
      setTimeout(() => {}, 100_000);`,
  });
  const env = { PATH: process.env['PATH'] };

  function run(args: string[], more = {}, input = '') {
    const { status, stdout, stderr } = spawnSync(BIN, args, { cwd, env: { ...env, ...more }, input, encoding: 'utf8' });
    return { status, stdout, stderr };
  }

  test('passes the settings, the arguments as they are, the streams and the exit code', () => {
    const args = ['$TOKEN', 'a b; *', '', '--port', '--help', '--'];
    const seen = { args, input: 'typed', PORT: '80', TOKEN: 'hunter22', AUTH: 'Bearer hunter22' };
    expect(run(['run', 'config.js', '--', 'node', 'echo.js', ...args], {}, 'typed')).toEqual({
      status: 42,
      stdout: `${JSON.stringify(seen)}\n`,
      stderr: 'done\n',
    });
  });

  test('starts nothing when a reference fails', () => {
    expect(run(['run', 'config.js', '--', 'touch', 'started'], { TOKEN: 'acme://other' })).toEqual({
      status: 1,
      stdout: '',
      stderr: lines(
        'AppConfig has 1 problem:',
        '',
        '  - TOKEN (environment) refers to acme://other, which could not be fetched: not found.',
      ),
    });
    expect(existsSync(join(cwd, 'started'))).toBe(false);
  });

  test("checks and explains with the class's resolvers", () => {
    expect(run(['check', 'config.js'])).toEqual({
      status: 0,
      stdout: 'AppConfig is valid.\n',
      stderr: lines(
        'Sources read: .env, command line, environment.',
        "Not checked: the class's TypeScript types, because config.js is JavaScript.",
      ),
    });
    expect(run(['explain', 'config.js']).stdout).toBe(
      lines(
        'VARIABLE  VALUE     ORIGIN        OVERRODE',
        'PORT      80        .env:1',
        'TOKEN     ********  acme://token',
      ),
    );
  });

  test.each([
    ['the copy of the project', () => BIN],
    ['another copy', () => join(project(), BIN)],
  ])('forwards SIGTERM from %s, waits, and has no secret in arguments or output', async (_label, bin) => {
    const command = spawn(bin(), ['run', 'config.js', '--', 'node', 'server.js'], { cwd, env });
    let output = '';
    for (const stream of [command.stdout, command.stderr]) stream.on('data', (text) => (output += text));
    await once(command.stdout, 'data');
    const pid = parseInt(output);
    const lists = [command.pid, pid].map((one) => argumentsOf(one));
    command.kill('SIGTERM');
    const [status] = await once(command, 'close');
    expect({ status, output, lists }).toEqual({
      status: 7,
      output: `${pid} 8\nclosed\n`,
      lists: [expect.stringMatching(/^node \S+ run config\.js -- node server\.js$/), 'node server.js'],
    });
  });
});

function argumentsOf(pid: number | undefined) {
  if (existsSync('/proc')) return readFileSync(`/proc/${pid}/cmdline`, 'utf8').replaceAll('\0', ' ').trim();
  return spawnSync('ps', ['-o', 'args=', '-p', String(pid)], { encoding: 'utf8' }).stdout.trim();
}
