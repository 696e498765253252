import type { Field, Plan } from '../declare/plan';
import type { Layer } from '../sources/layer';
import { hasValue, type Found } from '../sources/lookup';

/** A class, and the layers that it is loaded from. */
export interface Merge {
  readonly plan: Plan;
  /** Lowest first. */
  readonly layers: readonly Layer[];
}

/** The `NAME_FILE` variable for one of a field's names, unless another field has that name as its own. */
export function fileVariable(field: Field, name: string, context: Merge): string | undefined {
  if (!field.fromFile) return undefined;
  const variable = `${name}_FILE`;
  return context.plan.byName.get(variable)?.names.includes(variable) ? undefined : variable;
}

/** Every entry for a field, the winner first: by layer, and within one by the order of its names. */
export function entriesFor(field: Field, context: Merge): Found[] {
  const all: Found[] = [];
  const names = field.fromFile
    ? field.names.flatMap((name) => [name].concat(fileVariable(field, name, context) ?? []))
    : field.names;
  for (let level = context.layers.length - 1; level >= 0; level--) {
    const first = all.length;
    for (const name of names) {
      const entry = context.layers[level]?.get(name);
      if (entry) all.push({ name, entry, level });
    }
    // An empty name does not hide another name in its own layer.
    if (all.length > first + 1 && !field.options.allowEmpty) {
      all.push(...all.splice(first).sort((a, b) => Number(hasValue(b.entry)) - Number(hasValue(a.entry))));
    }
  }
  return all;
}
