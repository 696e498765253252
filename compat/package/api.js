// Compares each entry point's declarations with its report in api/. A report holds every type that can be
// reached from the entry point, exported by name or not.
const assert = require('node:assert/strict');
const { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { Extractor, ExtractorConfig } = require('@microsoft/api-extractor');
const ts = require('typescript');
const { attempt, run } = require('./command');
const { ROOT } = require('./tools');
const { ENTRIES } = require('./workspace');

const API = join(ROOT, 'api');
const UPDATE = 'If that is meant, run `compat/package/run --update-api` and commit api/.';

const reportName = ({ id }) => `${id.replace('/', '-')}.api.md`;

function api(workspace, { update }) {
  return [
    ...ENTRIES.map((entry) => ({
      name: `${entry.id} matches api/${reportName(entry)}, and has no any`,
      run: () => checkEntry(entry, workspace, update),
    })),
    { name: 'every report has an entry point', run: () => checkStrays(update) },
  ];
}

async function checkEntry(entry, workspace, update) {
  // Packing builds dist/.
  await workspace.tarball();
  const fresh = extract(entry, workspace.path);
  // API Extractor shows a class in the same way whether its value is exported or only its type.
  const values = await run([process.execPath, '-p', `Object.keys(require('${entry.id}')).sort().join('\\n- ')`], ROOT);
  const report = `${readFileSync(fresh, 'utf8')}\nExported at run time:\n\n- ${values}`;
  writeFileSync(fresh, report);
  const kept = join(API, reportName(entry));
  if (update) {
    mkdirSync(API, { recursive: true });
    writeFileSync(kept, report);
  }
  assert.deepEqual(linesWithAny(report), []);
  assert.ok(existsSync(kept), `The entry point is new. ${UPDATE}`);
  const { ok, output } = await attempt(['git', 'diff', '--no-index', '--ignore-cr-at-eol', kept, fresh], ROOT);
  assert.ok(ok, `${output}\nThe public API has changed. ${UPDATE}`);
}

/** Writes an entry point's report in a folder, and gives its path. */
function extract(entry, folder) {
  const declarations = join(ROOT, entry.types);
  const compilerOptions = { target: 'ES2022', module: 'node16', types: ['node'], strict: true, skipLibCheck: true };
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: join(ROOT, 'package.json'),
    configObject: {
      projectFolder: ROOT,
      mainEntryPointFilePath: declarations,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files: [declarations] } },
      apiReport: {
        enabled: true,
        reportFileName: reportName(entry),
        reportFolder: folder,
        reportTempFolder: join(folder, 'api'),
        includeForgottenExports: true,
      },
      messages: { compilerMessageReporting: { default: { logLevel: 'error' } } },
    },
  });
  const errors = [];
  Extractor.invoke(config, {
    localBuild: true,
    messageCallback(message) {
      message.handled = true;
      if (message.logLevel === 'error') errors.push(message.formatMessageWithLocation(ROOT));
    },
  });
  assert.deepEqual(errors, []);
  return join(folder, reportName(entry));
}

function linesWithAny(report) {
  const code = /^```ts\n([^]*)^```$/m.exec(report)[1];
  const file = ts.createSourceFile('report.d.ts', code, ts.ScriptTarget.Latest);
  const lines = [];
  (function visit(node) {
    if (node.kind === ts.SyntaxKind.AnyKeyword)
      lines.push(code.split('\n')[file.getLineAndCharacterOfPosition(node.end).line]);
    ts.forEachChild(node, visit);
  })(file);
  return lines;
}

function checkStrays(update) {
  const strays = (existsSync(API) ? readdirSync(API) : []).filter((name) => !ENTRIES.map(reportName).includes(name));
  if (update) for (const name of strays) rmSync(join(API, name));
  else assert.ok(strays.length === 0, `No entry point is left for ${strays.join(', ')}. ${UPDATE}`);
}

module.exports = { api };
