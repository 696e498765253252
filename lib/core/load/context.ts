import type { KnownSecrets } from '../../masking/known-secrets';
import { findFieldIn, type Field, type Member, type Plan } from '../declare/plan';
import { Expander, type Expansion, type Scope } from '../expand/expander';
import type { AsyncLoadOptions } from '../load-options';
import type { LoadFiles } from '../sources/load-files';
import { entriesFor, isLiteral, lookUp, type Found, type PlanAndLayers } from '../sources/lookup';
import { NamedFiles } from '../sources/named-files';
import type { SecretReferences } from '../sources/secret-references';
import { LoadLimits } from './limits';
import { flatten, valueRead, type FieldResult, type Result, type SectionResult } from './result';

/** What outlasts one pass over the fields. Most loads take one pass. Secret references and `lenient` fields add more. */
interface LoadCache {
  readonly secrets: KnownSecrets;
  /** Computed defaults, so that each function is called once. */
  readonly defaults: Map<string, unknown>;
  /** It is `undefined` when the load has no resolvers. */
  readonly references: SecretReferences | undefined;
  readonly files: LoadFiles;
}

/** All that a load starts from. */
export interface LoadInput extends PlanAndLayers, LoadCache {
  readonly options: AsyncLoadOptions;
  /** Other classes that read the same sources. Their names count as declared, and their secrets as secret. */
  readonly siblings: readonly Plan[];
  /** The load may open a ./.env that is no source, to say that nothing reads it. */
  readonly looksForDotEnv: boolean;
  /** The load is that of a process on another machine, whose files and secret managers cannot be reached. */
  readonly isElsewhere: boolean;
}

/** The results of the `lenient` fields whose values an earlier pass refused, by path. */
export type SetAside = ReadonlyMap<string, FieldResult>;

/** What the steps of one pass share: the input, counters, caches, and the values that earlier passes refused. */
export interface Context extends LoadInput {
  readonly setAside: SetAside;
  readonly limits: LoadLimits;
  readonly namedFiles: NamedFiles;
  /** The members with a rule that could not be judged, because it read a field that has no value. */
  readonly withSkippedRules: Set<Member>;
  /** An entry's text with its `${}` expanded. */
  expand(found: Found): Expansion;
  /** The names that the sources set and that start with this prefix. */
  namesWithPrefix(prefix: string): string[];
}

/** A class on its way through the steps of a load. */
export interface Load {
  readonly context: Context;
  readonly root: SectionResult;
  /** The same results as a list. */
  readonly results: readonly Result[];
  /** The stage as the sources give it, or the empty text. Defaults are chosen by it. A check wants `loadedStage`. */
  readonly givenStage: () => string;
  /** In the load of one section, the result of the root's field for the stage. */
  readonly outerStage: FieldResult | undefined;
}

export function createContext(input: LoadInput, setAside: SetAside): Context {
  const { plan, layers, options, siblings, secrets, defaults, references, files, looksForDotEnv, isElsewhere } = input;
  let expander: Expander | undefined;
  let sortedNames: string[] | undefined;
  const context: Context = {
    plan,
    layers,
    options,
    siblings,
    secrets,
    defaults,
    references,
    files,
    looksForDotEnv,
    isElsewhere,
    setAside,
    limits: new LoadLimits(),
    namedFiles: new NamedFiles(files, isElsewhere),
    withSkippedRules: new Set(),
    expand: (found) =>
      isLiteral(found.entry)
        ? { text: found.entry.text, secret: false }
        : (expander ??= new Expander(layers, scopeOf(context))).expand(found),
    namesWithPrefix: (prefix) =>
      startingWith(prefix, (sortedNames ??= layers.flatMap((layer) => [...layer.names()]).sort())),
  };
  return context;
}

export function withRoot(load: Load, root: SectionResult): Load {
  return root === load.root ? load : { ...load, root, results: flatten(root) };
}

/** The stage as it was loaded, so with its field's default. */
export function loadedStage(load: Load): string {
  return loadedText(load, load.context.plan.stageVariable) ?? load.givenStage();
}

/** The variable that says that this is production: the stage's, or else `NODE_ENV`. Elsewhere it is `undefined`. */
export function productionVariable(load: Load): string | undefined {
  const { context } = load;
  if (loadedStage(load).toLowerCase() === 'production') return context.plan.stageVariable;
  if (context.plan.stageVariable === 'NODE_ENV') return undefined;
  const nodeEnv = loadedText(load, 'NODE_ENV') ?? givenText('NODE_ENV', context);
  return nodeEnv.toLowerCase() === 'production' ? 'NODE_ENV' : undefined;
}

/** What the sources give a name, with no reader. It is the empty text if they give nothing. */
export function givenText(name: string, context: Context): string {
  const found = lookUp(context.layers, name);
  return found ? context.expand(found).text.trim() : '';
}

function loadedText({ results, outerStage }: Load, variable: string): string | undefined {
  const result =
    outerStage?.member.variable === variable
      ? outerStage
      : results.find((other) => other.kind === 'field' && other.member.variable === variable);
  const value = result?.kind === 'field' ? valueRead(result) : undefined;
  return typeof value === 'string' ? value : undefined;
}

/** `${X}` gives the text that the field of X would read. */
function scopeOf(context: Context): Scope {
  const fieldFor = (name: string): Field | undefined => findFieldIn([context.plan, ...context.siblings], name);
  return {
    winnerOf(name) {
      const field = fieldFor(name);
      return field?.variable === name ? entriesFor(field, context)[0] : undefined;
    },
    isSecret: (name) => fieldFor(name)?.secret,
    follow(name, winner, text) {
      const field = fieldFor(name);
      const namesFile = winner.name !== name && !field?.names.includes(winner.name);
      const file = namesFile ? context.namedFiles.read(text) : undefined;
      if (file && !file.ok) return file;
      const given = file?.entry.text ?? text;
      const isReference = field?.secret && field.names.includes(name) && context.references?.has(given);
      return isReference ? context.references?.lookUp(given) : file;
    },
  };
}

/** A binary search, so that each collection finds its own names without reading all others. */
function startingWith(prefix: string, sorted: readonly string[]): string[] {
  let start = 0;
  for (let end = sorted.length; start < end;) {
    const middle = (start + end) >>> 1;
    if ((sorted[middle] as string) < prefix) start = middle + 1;
    else end = middle;
  }
  let end = start;
  while (sorted[end]?.startsWith(prefix)) end++;
  return sorted.slice(start, end);
}
