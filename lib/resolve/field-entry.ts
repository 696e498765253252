import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Field } from '../declare/plan';
import type { Wording } from '../issues/finding';
import { MASK } from '../issues/url-passwords';
import type { Entry } from '../sources/layer';
import { readSecretFile } from '../sources/secret-file';
import type { Context } from './context';
import { hasValue, type Found } from './lookup';

/** The `NAME_FILE` variable for one of a secret's names, unless another field has that name as its own. */
export function fileVariable(field: Field, name: string, context: Pick<Context, 'plan'>): string | undefined {
  if (!field.secret) return undefined;
  const variable = `${name}_FILE`;
  return context.plan.byName.get(variable)?.names.includes(variable) ? undefined : variable;
}

/** Every entry for a field, the winner first: by layer, and within one by the order of its names. */
export function entriesFor(field: Field, context: Context): Found[] {
  const all: Found[] = [];
  for (let level = context.layers.length - 1; level >= 0; level--) {
    const first = all.length;
    const add = (name: string | undefined): void => {
      const entry = name === undefined ? undefined : context.layers[level]?.get(name);
      if (entry) all.push({ name: name as string, entry, level });
    };
    for (const name of field.names) {
      add(name);
      add(fileVariable(field, name, context));
    }
    // An empty name does not hide another name in its own layer.
    if (all.length > first + 1 && !field.options.allowEmpty) {
      all.push(...all.splice(first).sort((a, b) => Number(hasValue(b.entry)) - Number(hasValue(a.entry))));
    }
  }
  return all;
}

/** Reads the file that a `NAME_FILE` variable names. A wording says why it could not. */
export function entryFromFile(path: string, context: Context): Entry | Wording {
  context.files.push(path);
  const text = readSecretFile(path);
  if (typeof text === 'string') return { text, origin: path };
  // People put the secret itself in NAME_FILE by mistake, so only what is plainly a path is shown.
  const isPath =
    /^(?:\.{1,2}\/|\/[a-z]+\/|[a-z]:\\)|^[\w./-]+\.[a-z]{3,4}$/i.test(path) ||
    (dirname(path).length > 1 && existsSync(dirname(path)));
  return (show) => `names ${isPath ? show.text(path) : MASK}, which ${text.failure}`;
}
