import { readFileSync, realpathSync } from 'node:fs';
import { relative } from 'node:path';
import { planOf, type ConfigClass, type Plan } from '../../core/index';
import { messageOf } from '../../messages/values';
import type { AuditCommand } from '../command';
import { findCompiler } from '../load/compiler';
import { projectOf, type Project } from '../load/project';
import { findSource } from '../load/source-file';
import { splitTarget } from '../load/target';
import { findTsconfigs } from '../load/tsconfig';
import { CommandError, type Result } from '../result';
import { toJson } from '../terminal/json';
import { paint, type Screens } from '../terminal/screen';
import { formatTable } from '../terminal/table';
import { filesAt, filesOf, isAudited } from './audited-files';
import { findReads, type Read } from './find-reads';
import { swcSyntax } from './swc-syntax';
import { typeScriptSyntax } from './typescript-syntax';

interface DirectRead {
  readonly file: string;
  readonly line: number;
  readonly kind: 'declared' | 'undeclared' | 'computed' | 'whole';
  readonly variable: string | null;
  readonly property: string | null;
}

const MARKS = { undeclared: '(not declared)', computed: '(a computed name)', whole: '(the whole environment)' };

/** @param folder Files are shown relative to it. */
export function audit(type: ConfigClass, command: AuditCommand, folder: string, screens: Screens): Result {
  // The whole program is audited, so a section stands for its whole config.
  const own = planOf(type);
  const plan = own.within?.root ?? own;
  const allowed = new Set<string | null>(['NODE_ENV', plan.stageVariable, ...command.allow]);
  const found = scan(command);
  const reads = [...found]
    .flatMap(([file, all]) =>
      all.map(({ line, what }) => ({ file: relative(folder, file), line, ...judge(what, plan) })),
    )
    .filter(({ variable }) => !allowed.has(variable))
    .sort((a, b) => Number(a.file > b.file) - Number(a.file < b.file));
  const code = reads.length > 0 ? 1 : 0;
  if (command.json) return { code, stdout: toJson({ ok: code === 0, files: found.size, reads }) };
  if (code === 0) {
    const clean = `No direct read of the environment in ${count(found.size, 'file')}.`;
    return { code, stdout: `${paint(screens.stdout, 'green', clean)}\n` };
  }
  const files = count(new Set(reads.map(({ file }) => file)).size, 'file');
  const rows = reads.map(({ file, line, kind, variable, property }) => ({
    cells: [
      `${file}:${line}`,
      variable ?? '',
      kind === 'declared' ? `${plan.shape.type.name}.${property}` : MARKS[kind],
    ],
  }));
  // A place that is folded cannot be clicked.
  const table = formatTable(['PLACE', 'VARIABLE', 'USE INSTEAD'], rows, { ...screens.stdout, columns: undefined });
  return { code, stdout: `${table}\n${count(reads.length, 'direct read')} of the environment in ${files}.\n` };
}

/** The reads of each file. A tsconfig's files take in what they import, as they do for the compiler. */
function scan({
  file: target,
  paths,
  tsconfig: named,
}: AuditCommand): Map<string, { line: number; what: Read['what'] }[]> {
  const entry = splitTarget(target).path;
  const tsconfigs = [...findTsconfigs(entry, named)];
  const waiting = new Map<string, Project | undefined>();
  const projects = tsconfigs.map((tsconfig) => projectOf(entry, tsconfig));
  if (paths.length > 0) for (const file of filesAt(paths, projects)) waiting.set(realpathSync(file), undefined);
  else
    tsconfigs.forEach((one, at) =>
      filesOf(entry, one).forEach((file) => waiting.set(realpathSync(file), projects[at])),
    );
  if (waiting.size === 0) {
    const reason = tsconfigs[0] ? `${tsconfigs[0].path} names no file` : `${target} has no tsconfig.json`;
    throw new CommandError(`${reason}. Name the folders to audit: envclass audit FILE src`);
  }

  const compiler = findCompiler(entry, 'audit must parse the code');
  const parse = 'api' in compiler ? typeScriptSyntax(compiler.api) : swcSyntax(compiler.swc);
  const found: ReturnType<typeof scan> = new Map();
  const failures: string[] = [];
  for (const [file, project] of waiting) {
    const text = readFileSync(file, 'utf8');
    try {
      const tree = parse(file, text);
      const { reads, imports } = findReads(tree.root);
      found.set(
        file,
        reads.map(({ at, what }) => ({ line: tree.lineOf(at), what })),
      );
      for (const specifier of imports) {
        const source = project && findSource(specifier, file, project);
        const isTaken = source && isAudited(source) && (project.options.allowJs || /\.[cm]?tsx?$/.test(source));
        if (isTaken && !waiting.has(source)) waiting.set(source, project);
      }
    } catch (thrown) {
      // Old JavaScript that only Node takes, or a template, matters only if it could hold a read.
      if (/\benv\b/.test(text))
        failures.push(`  ${thrown instanceof SyntaxError ? '' : `${file}: `}${messageOf(thrown)}`);
    }
  }
  if (failures.length > 0) throw new CommandError(`${count(failures.length, 'file')} cannot be audited:`, ...failures);
  return found;
}

function judge(what: Read['what'], plan: Plan): Pick<DirectRead, 'kind' | 'variable' | 'property'> {
  if (typeof what === 'string') return { kind: what, variable: null, property: null };
  const property = pathOf(what.name, plan) ?? null;
  return { kind: property === null ? 'undeclared' : 'declared', variable: what.name, property };
}

/** The property that reads a name, with the index or the key of an item filled in. */
function pathOf(name: string, plan: Plan): string | undefined {
  const items = plan.collections.map((collection) => {
    const part = collection.partOf(name);
    return part && pathOf(name, collection.item(part, part.toLowerCase()));
  });
  return plan.byName.get(name)?.path ?? items.find(Boolean);
}

function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}
