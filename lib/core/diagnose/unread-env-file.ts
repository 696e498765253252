// Many people expect ./.env to be read without asking. This tells them when that file has a value that the load lacks.

import { MAX_ENV_SIZE } from '../../formats/limits';
import { listOf } from '../../messages/lines';
import { asAdvice, type Finding } from '../issues/finding';
import type { Context, Load } from '../load/context';
import { NONE, type Remark } from '../load/result';
import { mayReadQuietly, nodeModule } from '../runtime';
import { parseEnv } from '../sources/env-parser';
import { filesOf } from '../sources/exported';
import type { Layer } from '../sources/layer';
import { hasValue, lookUp } from '../sources/lookup';
import { fileLayer } from '../sources/text-file';
import { isIgnored } from './ignored';
import { unsetVariablesOf, type UnsetVariable } from './unset-variables';

const FILE = '.env';
const MAX_NAMES = 3;
const HINT = './.env sets it, but nothing reads that file. Load with { sources: [envFiles()] }';

/** A hint on the first missing variable that the file sets. If it sets none of those, advice about the others. */
export function findUnreadEnvFile({ root, results, context }: Load): readonly Remark[] {
  if (!mayLook(context)) return NONE;
  const unset = results.flatMap(unsetVariablesOf);
  const withNoItems = results.flatMap((one) =>
    one.kind === 'collection' && one.members.length === 0 && (one.is === 'value' || !one.member.nested.options.when)
      ? one.member
      : [],
  );
  const file = unset.length > 0 || withNoItems.length > 0 ? unreadEnvFile(context) : undefined;
  if (!file) return NONE;

  // A name that a source has, even as the empty text, would win over the file.
  const names = [...file.names()].filter((name) => hasValueIn(file, name) && !lookUp(context.layers, name));
  const byField = new Map(unset.map((one) => [one.field, one]));
  const unsetFor = (name: string): UnsetVariable | undefined => {
    const field = context.plan.byName.get(name);
    return field && byField.get(field);
  };
  const inFile = new Set(names.map(unsetFor));
  const missing = unset.find((one) => one.issue?.kind === 'missing' && inFile.has(one));
  // Only the command looks for the file though it has the `env` option.
  const hint = context.options.env ? `${HINT} in the class's @Config, where the command sees it too` : HINT;
  if (missing) return [{ about: missing.field, on: 'missing', hint: () => hint }];

  const lacked = names.filter(
    (name) =>
      (unsetFor(name) ?? withNoItems.some((collection) => collection.partOf(name))) && !isIgnored(name, context),
  );
  const [variable] = lacked;
  if (variable === undefined) return NONE;
  const say: Finding['say'] = (show) =>
    `./.env sets ${show.text(listOf(lacked, MAX_NAMES))}, but nothing reads that file. ` +
    'To read it, add envFiles() to the sources, as in @Config({ sources: [envFiles()] })';
  const place = { variable, path: unsetFor(variable)?.field.path, origin: file.get(variable)?.origin };
  return [{ about: root.member, finding: asAdvice({ kind: 'source', ...place, say }, { ignore: FILE }) }];
}

function hasValueIn(file: Layer, name: string): boolean {
  const entry = file.get(name);
  return entry !== undefined && hasValue(entry);
}

/** A load that reads another .env file has chosen its files. */
function mayLook({ looksForDotEnv, layers }: Context): boolean {
  return looksForDotEnv && !layers.some(({ kind }) => kind === 'env file');
}

/** ./.env as a layer, if the load may look at it. Call this only for a load that lacks a value. */
export function unreadEnvFile(context: Context): Layer | undefined {
  return mayLook(context) ? openUnreadFile(context) : undefined;
}

/** It is `undefined` if the file is a source, or if to open it could fail, wait or make Deno ask. */
function openUnreadFile({ files, layers }: Context): Layer | undefined {
  try {
    // Opening a named pipe, as 1Password mounts one, would wait for its writer.
    if (!mayReadQuietly(FILE) || !nodeModule('node:fs')?.statSync(FILE, { throwIfNoEntry: false })?.isFile())
      return undefined;
    if (filesOf(layers).has(process.getBuiltinModule('node:path').resolve(FILE))) return undefined;
    return fileLayer(files, FILE, {}, MAX_ENV_SIZE, (text) => parseEnv(text, FILE, []));
  } catch {
    return undefined;
  }
}
