// The stages of a load, in order. None has a side effect: those are in settle.ts.
// The stages after the sources run again when references were fetched, or a lenient field's value was set aside.

import { build } from './build/build';
import { inspect } from './damage/inspect';
import type { ConfigClass } from './declare/options';
import type { Plan } from './declare/plan';
import { planOf } from './declare/plan-of';
import { derive } from './derive/derive';
import { dropFollowOns } from './derive/follow-ons';
import type { RunOptions } from './load-options';
import { outcomeOf, type Outcome } from './report/outcome';
import { setAside } from './resolve/lenient';
import { createMemory } from './resolve/memory';
import { resolve } from './resolve/resolve';
import { abortable } from './sources/abortable';
import type { Layer } from './sources/layer';
import { openSources, openSourcesAsync } from './sources/open-sources';
import { diagnose } from './typos/diagnose';
import { validate, validateAsync } from './validate/validate';

export function run<T extends object>(type: ConfigClass<T>, options: RunOptions): Outcome<T> {
  const plan = planOf(type, options);
  const layers = openSources(plan, options);
  const memory = createMemory(plan, options);
  for (;;) {
    const load = derive(resolve(plan, layers, options, memory));
    build(load);
    validate(load);
    inspect(load);
    dropFollowOns(load);
    if (!setAside(load)) return outcomeOf(load, diagnose(load));
  }
}

export async function runAsync<T extends object>(type: ConfigClass<T>, options: RunOptions): Promise<Outcome<T>> {
  const plan = planOf(type, options);
  return runOnLayers(plan, await openSourcesAsync(plan, options), options);
}

/** An async load whose sources are open already. */
export async function runOnLayers<T>(plan: Plan, layers: readonly Layer[], options: RunOptions): Promise<Outcome<T>> {
  const memory = createMemory(plan, options);
  for (;;) {
    const load = derive(resolve(plan, layers, options, memory));
    if (await memory.references?.fetchWanted(options)) continue;
    build(load);
    options.beforeRules?.();
    await abortable(validateAsync(load), options.signal);
    inspect(load);
    dropFollowOns(load);
    if (!setAside(load)) return outcomeOf(load, diagnose(load));
  }
}
