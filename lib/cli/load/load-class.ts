import { join } from 'node:path';
import { ConfigDefinitionError, ConfigError, planOf, sectionOf, surveyClass, type ConfigClass } from '../../core/index';
import { messageOf } from '../../messages/values';
import { CommandError } from '../result';
import { splitTarget } from './target';

const OUR_CODE = join(__dirname, '../..');

/** Node's two wordings. swc cannot tell a package's types from its values, and links both. */
const NO_SUCH_EXPORT = /does not provide an export named|^Named export .* not found/;

/** Gives the exports of the module at an absolute path. */
export type Importer = (path: string) => Promise<unknown>;

/** A config class, and where the compiler can find it. */
export interface FoundClass {
  readonly type: ConfigClass;
  /** The absolute path of the file. */
  readonly path: string;
  readonly exportName: string;
  /** The properties that lead from the exported class to this one. There are some only for `FILE#ExportName.section`. */
  readonly sectionPath: readonly string[];
}

/** The config class that `FILE`, `FILE#ExportName` or `FILE#ExportName.section` stands for. */
export async function loadClass(target: string, importer: Importer): Promise<FoundClass> {
  const { file, path, exportName: named } = splitTarget(target);
  const [wanted, ...sectionPath] = named?.split('.') ?? [];
  const exported = await importer(path).catch((thrown: unknown) => {
    throw importFailure(file, thrown);
  });
  const [exportName, type] = pickClass(file, configClasses(exported), wanted);
  if (surveyClass(type)?.foreign) {
    throw new CommandError(
      `${type.name} was declared with another copy of envclass than the one that runs this command.`,
      'If the file is a bundle, name its source. Otherwise, "npm ls envclass" shows the copies.',
    );
  }
  // The path was typed at a terminal, so it is checked only when this runs.
  const chosen = sectionPath.length > 0 ? sectionOf(type, sectionPath.join('.') as never) : type;
  return { type: chosen, path, exportName, sectionPath };
}

function importFailure(file: string, thrown: unknown): Error {
  if (thrown instanceof CommandError || thrown instanceof ConfigDefinitionError) return thrown;
  if (thrown instanceof ConfigError) {
    return new CommandError(
      `${file} loads a config as soon as it is imported, and that load failed.`,
      'Keep the class in a file of its own, and load the config in another.',
      '',
      ...thrown.message.split('\n'),
    );
  }
  // Only the place is taken from the stack, since Node puts a line of the source in it.
  const place = String((thrown as Error | undefined)?.stack)
    .split('\n')
    .map((line) => /^(?:\s+at (?:.*? \()?)?((?:file:|\/|[a-z]:\\).*?:\d+(?::\d+)?)\)?$/i.exec(line)?.[1])
    .find((frame) => frame !== undefined && !frame.includes('node_modules') && !frame.includes(OUR_CODE));
  const [reason = ''] = messageOf(thrown).split('\nRequire stack:');
  return new CommandError(
    ...`${file} failed to load: ${reason}`.trimEnd().split('\n'),
    ...(place ? [`    at ${place}`] : []),
    ...(NO_SUCH_EXPORT.test(reason) ? ['If that name is a type, write "export type" or "import type" for it.'] : []),
  );
}

/** By export name. What a CommonJS module exports is also its `default`, when it is imported. */
function configClasses(exported: unknown): Map<string, ConfigClass> {
  const { default: inner, ...named } = Object(exported) as Record<string, unknown>;
  const all = { default: inner ?? exported, ...(typeof inner === 'object' && inner), ...named };
  return new Map(
    Object.entries(all).filter((entry): entry is [string, ConfigClass] => surveyClass(entry[1]) !== undefined),
  );
}

function pickClass(
  file: string,
  classes: Map<string, ConfigClass>,
  exportName: string | undefined,
): [exportName: string, type: ConfigClass] {
  if (classes.size === 0) {
    throw new CommandError(`${file} exports no config class. Export a class that has @EnvVar() properties.`);
  }
  if (exportName !== undefined) {
    const named =
      [...classes].find(([name]) => name === exportName) ?? [...classes].find(([, { name }]) => name === exportName);
    if (named) return named;
    throw new CommandError(`${file} exports no config class ${exportName}. It has ${[...classes.keys()].join(', ')}.`);
  }
  const sections = new Set([...classes.values()].flatMap((type) => [...(surveyClass(type)?.sections ?? [])]));
  const roots = [...classes].filter(([, type]) => !sections.has(type) && !surveyClass(type)?.sectionClass);
  const candidates = roots.length > 0 ? roots : [...classes];
  const [[name, first]] = candidates as [[string, ConfigClass]];
  if (name === 'default' || candidates.every(([, type]) => type === first)) return [name, first];
  throw new CommandError(
    `${file} exports several root classes. Name one:`,
    ...candidates.map(([candidate]) => `  ${file}#${candidate}`),
    // A section whose property lacks @Nested looks like a second root.
    ...candidates.flatMap(([, type]) => mistakesOf(type)),
  );
}

/** The lines of the class's definition error, after an empty one. */
function mistakesOf(type: ConfigClass): string[] {
  try {
    planOf(type);
    return [];
  } catch (thrown) {
    return thrown instanceof ConfigDefinitionError ? ['', ...thrown.message.split('\n')] : [];
  }
}
