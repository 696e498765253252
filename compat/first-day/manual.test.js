// The comparison with types must have nothing to say about any class of the manual.
const assert = require('node:assert/strict');
const { readdirSync } = require('node:fs');
const { join } = require('node:path');
const { before, test } = require('node:test');
const ts = require('typescript');
const { ROOT, TARBALL, blocksOf, newProject } = require('./support');

const project = newProject('manual');
// The tutorial and the recipes are left out, because they import packages that this project lacks.
const REFERENCE = readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md') && name !== 'tutorial.md');
const PAGES = ['README.md', ...REFERENCE.map((name) => `docs/${name}`)];
const OUR_DECORATOR = /@(?:EnvVar|Default|Enum|Nested|Secret)\(/;

/** A block's config classes, all exported, with only the imports and the declarations that they use. */
function classesIn(code) {
  const { statements } = ts.createSourceFile('block.ts', code, ts.ScriptTarget.Latest, true);
  const classes = statements.filter((one) => ts.isClassDeclaration(one) && OUR_DECORATOR.test(one.getText()));
  const used = classes.map((one) => one.getText()).join('\n');
  const isUsed = ({ name }) => new RegExp(`(?<![.'])\\b${name.getText()}\\b(?![!?:'])`).test(used);
  const kept = statements.flatMap((one) => {
    if (classes.includes(one) || ts.isImportDeclaration(one)) return one;
    const declarations = ts.isVariableStatement(one) ? one.declarationList.declarations : one.name ? [one] : [];
    return declarations.some((declared) => !/^[{[]/.test(declared.name.getText()) && isUsed(declared)) ? one : [];
  });
  const names = classes.map(({ name }) => name.text);
  const exports = names.map((name) => `export { ${name} as Checked${name} };`);
  return { names, source: [...kept.map((one) => one.getText()), ...exports].join('\n') };
}

before(() => {
  project.succeed('npm init --yes');
  project.install(`${TARBALL} typescript@7.1.2 @types/node@20.19.43 zod@4.6.7 pg@8.23.1`);
  const compilerOptions = {
    module: 'node20',
    types: ['node'],
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
  };
  project.write('tsconfig.json', JSON.stringify({ compilerOptions }));
});

for (const page of PAGES) {
  // A block that another file checks may be a fragment.
  const blocks = blocksOf(page).filter(({ info }) => /^ts\b/.test(info) && !info.includes('checked-by'));
  const files = blocks.map(({ info, code }, index) => ({
    file: `${page}/${/file=(\S+)/.exec(info)?.[1] ?? `block-${index}.ts`}`,
    ...classesIn(code),
  }));
  for (const { file, names } of files) {
    for (const name of names) {
      test(`${file}: ${name}`, () => {
        for (const one of files) project.write(one.file, one.source);
        const { status, stderr } = project.run(`node_modules/.bin/envclass check ${file}#Checked${name} --no-env`);
        // Most classes lack their variables here. The types are compared all the same.
        assert.ok(status === 0 || status === 1, stderr);
        assert.doesNotMatch(stderr, /\.ts:\d+\)|Not checked/);
      });
    }
  }
}
