import fs, { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { envFile, EnvVar } from 'envclass';
import { configFile } from 'envclass/files';
import { inFolder } from '../../support/folder';
import { attempt } from '../../support/load';

class App {
  @EnvVar() name!: string;
  @EnvVar() port!: number;
}

const utf16 = (text: string) => Buffer.from(text, 'utf16le');

describe.each([
  ['.env', envFile, 'NAME=crème\nPORT=80\n'],
  ['app.json', configFile, '{\n"name": "crème",\n"port": 80\n}\n'],
  ['app.yaml', configFile, 'name: crème\nport: 80\n'],
  ['app.toml', configFile, 'name = "crème"\nport = 80\n'],
])('%s', (file, source, clean) => {
  function load(content: string | Buffer) {
    inFolder({ [file]: content });
    return attempt(App, { sources: [source(file)] });
  }

  test.each([
    ['a byte-order mark', `\ufeff${clean}`],
    ['UTF-16LE', utf16(`\ufeff${clean}`)],
    ['UTF-16BE', utf16(`\ufeff${clean}`).swap16()],
    ['UTF-16LE and no mark', utf16(clean)],
    ['UTF-16BE and no mark', utf16(clean).swap16()],
    ['CRLF', clean.replaceAll('\n', '\r\n')],
    ['CR', clean.replaceAll('\n', '\r')],
    ['blank lines', `\n${clean.replaceAll('\n', '\n \n')}`],
    ['tabs', clean.replaceAll(' ', '\t').replaceAll('\n', '\t\n')],
    ['no final newline', clean.trimEnd()],
  ])('with %s reads as the clean file', (_variant, content) => {
    expect(load(content)).toMatchObject({ value: { name: 'crème', port: 80 }, warnings: [] });
  });

  test.each([
    [Buffer.from(clean, 'latin1'), 'holds bytes that are not UTF-8'],
    [Buffer.from([0xff, 0xfe, 0, 0, 65, 0, 0, 0]), 'is binary or UTF-32'],
    [utf16(`\ufeff${clean}`).subarray(0, -1), 'starts as UTF-16 but does not end as it'],
    [Buffer.concat([Buffer.from(clean), utf16(clean)]), 'mixes UTF-8 and UTF-16'],
    [clean + ' '.repeat(4 * 1024 * 1024), 'is larger than the limit of'],
  ])('that cannot be read names the cause (%#)', (content, words) => {
    expect(load(content).messages).toEqual([expect.stringContaining(words)]);
  });

  test('that is missing is one issue, unless it is optional', () => {
    const path = inFolder();
    const { issues, error } = attempt(App, { sources: [source(file)] });
    expect(issues).toEqual([
      {
        kind: 'source',
        origin: file,
        message: `${file} does not exist.\nHint: It was looked for at ${join(path, file)}.`,
      },
    ]);
    expect(error?.cause).toMatchObject({ code: 'ENOENT' });
    expect(attempt(App, { env: { NAME: 'a', PORT: '1' }, sources: [source(file, { optional: true })] }).issues).toEqual(
      [],
    );
  });

  test('that is a directory or a loop is an issue, even if it is optional', () => {
    inFolder({ [`${file}/x`]: '' });
    symlinkSync(`loop${file}`, `loop${file}`);
    expect(attempt(App, { sources: [source(file, { optional: true }), source(`loop${file}`)] }).messages).toEqual([
      `${file} is a directory, not a file.`,
      `loop${file} is a loop of symbolic links.`,
    ]);
  });

  test.each([
    ['EACCES', 'cannot be read: permission denied'],
    ['EIO', 'cannot be read (EIO)'],
  ])('that fails with %s says so', (code, words) => {
    // File modes do not stop root, which CI may be.
    const open = jest.spyOn(fs, 'openSync').mockImplementation(() => {
      throw Object.assign(new Error('refused'), { code });
    });
    const { messages } = attempt(App, { sources: [source(file)] });
    open.mockRestore();
    expect(messages).toEqual([`${file} ${words}.`]);
  });
});
