import { EnvVar, envFile, read } from 'envclass';
import { configFile } from 'envclass/files';
import { inFolder } from '../../support/folder';
import { attempt, classOf } from '../../support/load';

class App {
  @EnvVar() url!: string;
}

function unknownWith(file: string) {
  inFolder({ '.env': file });
  const { warned } = attempt(App, { prefix: 'APP_', sources: [envFile('.env')] });
  return warned.filter(({ kind }) => kind === 'unknown').map(({ variable }) => variable);
}

test.each([
  ['has a dot', 'APP_BASE.HOST=h\nAPP_URL=http://${APP_BASE.HOST}/'],
  ['is in a default', 'APP_BASE=h\nAPP_URL=${OTHER:-${APP_BASE}}'],
  ['is escaped, for the program to expand', 'APP_BASE=h\nAPP_URL=\\${APP_BASE}'],
  ['is in a malformed value that no field reads', 'APP_BASE=h\nAPP_URL=u\nOTHER=${APP_BASE:=x}'],
])('a name in a ${} is not unknown when it %s', (_, file) => {
  expect(unknownWith(file)).toEqual([]);
});

test('a name that no ${} mentions is unknown', () => {
  expect(unknownWith('APP_BASE=h\nAPP_HOST=h\nAPP_URL=${APP_HOST}')).toEqual(['APP_BASE']);
});

test("a name in a config file's list is not unknown", () => {
  inFolder({ 'app.yaml': 'HOSTS: [a, "${APP_BASE}"]' });
  const options = { prefix: 'APP_', env: { APP_BASE: 'b' }, sources: [configFile('app.yaml', { expand: true })] };
  expect(attempt(classOf(['HOSTS'], { type: read.list() }), options)).toMatchObject({
    value: { HOSTS: ['a', 'b'] },
    warnings: [],
  });
});

test('a refused value is not put down to a variable whose ${} is escaped', () => {
  inFolder({ '.env': 'A=bad\nB=${C}\\${A}\nC=1' });
  const { issues } = attempt(classOf(['A', 'B'], { type: Number }), { sources: [envFile('.env')] });
  expect(issues.map(({ variable }) => variable)).toEqual(['A', 'B']);
});
