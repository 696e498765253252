import { MAX_ENV_SIZE } from '../../formats/limits';
import type { Env } from '../declare/source';
import type { Finding } from '../issues/finding';
import { parseEnv } from '../sources/env-parser';
import { recordLayer, type Entry } from '../sources/layer';
import { LoadFiles } from '../sources/load-files';
import { fileLayer, type FileOptions } from '../sources/text-file';
import { Expander, type ExpansionFailure } from './expander';
import { lookalikesIn, mentionsOf } from './template';

/** One variable of a .env file. */
interface EnvVariable {
  readonly name: string;
  /** With `${}` expanded. It is `undefined` when the value cannot be read. */
  readonly text: string | undefined;
  /** Why not. It is about the line at fault, which may be one that this variable refers to. */
  readonly problem: Finding | undefined;
  /** Its assignments as they are written, the last first. */
  readonly written: readonly { readonly text: string; readonly origin: string }[];
  /** The variables that its `${}` name, even where that is escaped or malformed. */
  readonly references: readonly string[];
}

export interface EnvFileContent {
  /** The whole text. It is `undefined` when the file could not be read. */
  readonly source: string | undefined;
  readonly variables: readonly EnvVariable[];
  /** What is wrong with the file, apart from its values. */
  readonly findings: readonly Finding[];
}

/** Reads a .env file with no class. `${}` also sees `env`, which lies below the file. */
export function readEnvFile(path: string, options: FileOptions & { readonly env?: Env } = {}): EnvFileContent {
  let source: string | undefined;
  const layer = fileLayer(new LoadFiles(), path, options, MAX_ENV_SIZE, (file) => {
    source = file.text;
    return parseEnv(file, path, []);
  });
  const expander = new Expander([recordLayer(options.env ?? {}, 'environment'), layer]);
  const variables = [...layer.names()].map((name): EnvVariable => {
    const entry = layer.get(name) as Entry;
    const { text, failure } = expander.expand({ name, entry, level: 1 });
    const written: Entry[] = [];
    for (let line: Entry | undefined = entry; line; line = line.previous) written.push(line);
    const references = mentionsOf(entry);
    return { name, text: failure ? undefined : text, problem: failure && findingOf(failure), written, references };
  });
  return { source, variables, findings: layer.findings ?? [] };
}

/** The assignment that one line makes by itself, with no `${}` expanded. */
export function readEnvLine(
  line: string,
): { readonly text: string; readonly references: readonly string[] } | undefined {
  const layer = parseEnv({ text: line, damaged: false }, '', []);
  const [name = ''] = layer.names();
  const entry = layer.get(name);
  return !entry || entry.broken || entry.problem
    ? undefined
    : { text: entry.text, references: lookalikesIn(entry.text) };
}

function findingOf({ at: { name, entry }, problem }: ExpansionFailure): Finding | undefined {
  if (!problem) return undefined;
  const { origin } = entry;
  // With no class to say which variables are secrets, any may be.
  return {
    kind: problem.kind,
    variable: name,
    origin,
    secret: true,
    say: (show) => `${name} (${origin}) ${problem.say(show)}`,
  };
}
