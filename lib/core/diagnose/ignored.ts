import type { Finding } from '../issues/finding';
import type { Context } from '../load/context';

export type Ignoring = Pick<Context, 'options' | 'plan' | 'siblings'>;

/** Whether the `ignore` option of the load, of its class or of a sibling class has this name. */
export function isIgnored(name: string, { options, plan, siblings }: Ignoring): boolean {
  return [options, plan.shape.options, ...siblings.map(({ shape }) => shape.options)].some(({ ignore = [] }) =>
    // Unlike test(), search() is not thrown off by the flag g.
    [ignore].flat().some((rule) => (typeof rule === 'string' ? rule === name : name.search(rule) >= 0)),
  );
}

/** `ignore` silences an `unknown` finding or advice, by its variable or its path. */
export function isSilenced({ kind, variable, path, advice }: Finding, context: Ignoring): boolean {
  if (kind !== 'unknown' && !advice) return false;
  const names = [variable, path, typeof advice === 'object' ? advice.ignore : undefined];
  return names.some((name) => name !== undefined && isIgnored(name, context));
}
