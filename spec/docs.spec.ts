// Checks every code block of the manual. A page's blocks share one project folder.
//   ```ts                     is compiled, under strict settings, against the built package
//   ```<any> file=NAME        is saved under that name, for other blocks to import or read
//   ```sh                     is run, and must succeed unless an output block follows
//   ```text output            is all that the ts or sh block before it prints when run, with /app for the folder
//   ```<any> checked-by=PATH  is checked by that file, which must name the page
// The README, the tutorial and the recipes need real projects, so compat/first-day follows them. Here they are not run.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { ROOT } from './support/folder';
import { project } from './support/project';

const DOCS = readdirSync(join(ROOT, 'docs'), { recursive: true, encoding: 'utf8' }).map((name) => `docs/${name}`);
const PAGES = [...readdirSync(ROOT), ...DOCS].filter((name) => name.endsWith('.md'));
const isFollowed = (page: string) =>
  ['README.md', 'docs/tutorial.md'].includes(page) || page.startsWith('docs/recipes/');
const COMPILER_OPTIONS = {
  target: 'ES2022',
  module: 'node20',
  types: ['node'],
  strict: true,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  skipLibCheck: true,
};

function blocksOf(page: string) {
  const text = readFileSync(join(ROOT, page), 'utf8');
  return [...text.matchAll(/^(`{3,})(\w*)(.*)\n([^]*?)^\1$/gm)].map((match) => {
    const [, , language = '', info = '', code = ''] = match;
    const line = text.slice(0, match.index).split('\n').length;
    const checkedBy = /checked-by=(\S+)/.exec(info)?.[1];
    const file = /file=(\S+)/.exec(info)?.[1] ?? (language === 'ts' && !checkedBy ? `line-${line}.ts` : undefined);
    return { language, code, line, file, checkedBy, isOutput: /\boutput\b/.test(info) };
  });
}

/** The libraries' declarations are the same for every page, and parsing them is most of the work. */
const parsed = new Map<string, ts.SourceFile | undefined>();

function compile(path: string, files: string[]) {
  const { options } = ts.convertCompilerOptionsFromJson(COMPILER_OPTIONS, path);
  const host = ts.createCompilerHost(options);
  const parse = host.getSourceFile.bind(host);
  host.getCurrentDirectory = () => path;
  host.getSourceFile = (name, ...rest) => {
    if (!parsed.has(name)) parsed.set(name, parse(name, ...rest));
    return parsed.get(name);
  };
  const program = ts.createProgram(
    files.map((file) => join(path, file)),
    options,
    host,
  );
  program.emit();
  return ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), host);
}

const proseOf = (path: string) => readFileSync(path, 'utf8').replace(/^(`{3,})[^]*?^\1$/gm, '');

/** The anchors that GitHub gives to a page's headings. */
function anchorsOf(path: string) {
  const headings = proseOf(path).match(/(?<=^#+ ).*/gm) ?? [];
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

test.each(PAGES)('%s links only to files and headings that exist', (page) => {
  const links = proseOf(join(ROOT, page)).match(/(?<=\]\()(?!https?:)[^)]+/g) ?? [];
  const broken = links.filter((link) => {
    const [file, anchor] = link.split('#');
    const path = file ? join(ROOT, dirname(page), file) : join(ROOT, page);
    return !existsSync(path) || (anchor !== undefined && !anchorsOf(path).includes(anchor));
  });
  expect(broken).toEqual([]);
});

test.each(PAGES)('%s leaves a block only to a file that names the page', (page) => {
  const checkers = blocksOf(page).flatMap(({ checkedBy }) => checkedBy ?? []);
  expect(checkers.filter((file) => !readFileSync(join(ROOT, file), 'utf8').includes(page))).toEqual([]);
});

describe.each(PAGES.filter((page) => !isFollowed(page)))('%s', (page) => {
  const blocks = blocksOf(page);

  test('has no code block that nothing checks', () => {
    const unchecked = blocks.filter(({ language, file, checkedBy, isOutput }, index) => {
      if (checkedBy) return false;
      if (isOutput) return !['ts', 'sh'].includes(blocks[index - 1]?.language ?? '');
      return !file && language !== 'sh';
    });
    expect(unchecked.map(({ line }) => `${page}:${line}`)).toEqual([]);
  });

  test('has code that compiles, and prints what the page says', () => {
    const files = Object.fromEntries(blocks.flatMap(({ file, code }) => (file ? [[file, code]] : [])));
    const cwd = project({ 'tsconfig.json': JSON.stringify({ compilerOptions: COMPILER_OPTIONS }), ...files });
    expect(
      compile(
        cwd,
        Object.keys(files).filter((name) => name.endsWith('.ts')),
      ),
    ).toBe('');

    blocks.forEach(({ language, code, file = '', line, checkedBy }, index) => {
      const expected = blocks[index + 1]?.isOutput ? blocks[index + 1]?.code : undefined;
      if (checkedBy || (language !== 'sh' && expected === undefined)) return;
      const command = language === 'sh' ? code : `node ${file.replace(/\.ts$/, '.js')}`;
      const env = {
        PATH: process.env['PATH'],
        HOME: cwd,
        TZ: 'UTC',
        npm_config_offline: 'true',
        npm_config_update_notifier: 'false',
      };
      const { stdout, status } = spawnSync('bash', ['-ec', `exec 2>&1\n${command}`], { cwd, env, encoding: 'utf8' });
      if (expected === undefined) expect({ line, status, stdout }).toMatchObject({ line, status: 0 });
      else expect(`${page}:${line}\n${stdout.replaceAll(cwd, '/app')}`).toBe(`${page}:${line}\n${expected}`);
    });
  });
});
