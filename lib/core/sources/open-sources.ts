import { reasonOf } from '../../messages/values';
import { abandon, abortable, isPromise } from '../../waits/promises';
import { startDeadline } from '../../waits/timers';
import { rootOf, type Plan } from '../declare/plan';
import type { CustomSource, Env, Source } from '../declare/source';
import { ConfigDefinitionError } from '../issues/errors';
import { checkTimeout, type AsyncLoadOptions, type LoadOptions } from '../load-options';
import { exportedLayers, withoutExported } from './exported';
import { failedLayer, recordLayer, type Layer, type LayerContext, type LayerSource } from './layer';
import type { LoadFiles } from './load-files';
import { defaultEnv, processEnv } from './process-env';

/** The layers that each source gave. */
export type OpenedSources = ReadonlyMap<Source, readonly Layer[]>;

/** What a session adds to a load's options. */
interface SessionState {
  readonly siblings: readonly Plan[];
  /** The variables that earlier loads took out of `process.env`. */
  readonly removed: ReadonlyMap<string, string>;
  readonly files: LoadFiles;
}

/** The sources of a load, lowest first, with the environment in its place. */
export function sourcesOf(plan: Plan, options: LoadOptions): readonly (CustomSource | LayerSource)[] {
  const sources = options.sources ?? (options.env ? undefined : plan.shape.options.sources) ?? [];
  if (!Array.isArray(sources) || !sources.every(isSource)) {
    throw new ConfigDefinitionError(
      'The sources option',
      'is not a list of sources',
      "write sources: [envFile('.env')]. A source of your own is an object with a name and a read() method.",
    );
  }
  const environment = processEnv() as LayerSource;
  return sources.includes(environment) ? sources : [...sources, environment];
}

export function openSources(plan: Plan, options: LoadOptions, session: SessionState): Layer[] {
  const context = contextOf(plan, options, session);
  const layers: Layer[] = [];
  for (const source of sourcesOf(plan, options)) {
    const opened = openSource(source, context);
    if (isPromise(opened)) {
      abandon(opened);
      throw new ConfigDefinitionError(
        `The source ${source.name}`,
        'is asynchronous',
        'load with await loadConfigAsync().',
      );
    }
    layers.push(...opened);
  }
  return stacked(layers, options);
}

/**
 * Starts every source before it waits for any. One that is not done within `timeout` has failed.
 *
 * @param reuse These sources are not read again.
 */
export async function openSourcesAsync(
  plan: Plan,
  options: AsyncLoadOptions,
  session: SessionState,
  reuse?: OpenedSources,
): Promise<{ layers: readonly Layer[]; sources: OpenedSources }> {
  const { signal, timeout } = options;
  checkTimeout(timeout);
  signal?.throwIfAborted();
  const sources = sourcesOf(plan, options);
  const deadline = timeout === undefined ? undefined : startDeadline(timeout, signal);
  const context = { ...contextOf(plan, options, session), signal: deadline?.signal ?? signal };
  const opening = sources.map(async (source) => {
    const opened = reuse?.get(source) ?? openSource(source, context);
    return deadline ? Promise.race([opened, deadline.passed]).catch(failureOf(source)) : opened;
  });
  try {
    const opened = await abortable(Promise.all(opening), signal);
    const bySource = new Map(sources.map((source, index) => [source, opened[index] as readonly Layer[]]));
    return { layers: stacked(opened.flat(), options), sources: bySource };
  } finally {
    deadline?.stop();
  }
}

function stacked(layers: readonly Layer[], { env }: LoadOptions): Layer[] {
  const lowest = env ? [] : exportedLayers(layers);
  return layers.reduce((below, layer) => layer.layOver?.(below) ?? [...below, layer], lowest);
}

function contextOf(plan: Plan, { env }: LoadOptions, { siblings, removed, files }: SessionState): LayerContext {
  return { plan, siblings, files, env: env ?? ownEnvironment(removed), signal: undefined };
}

/** `process.env` as it would be had no load changed it. */
function ownEnvironment(removed: SessionState['removed']): Env {
  return withoutExported(removed.size > 0 ? { ...Object.fromEntries(removed), ...process.env } : defaultEnv());
}

function failureOf({ name }: CustomSource | LayerSource): (cause: unknown) => Layer[] {
  return (cause) => [
    failedLayer({ origin: name, cause, say: (show) => `The source ${name} failed: ${show.text(reasonOf(cause))}` }),
  ];
}

/** A throw or a rejection gives a failed layer. */
function openSource(source: CustomSource | LayerSource, context: LayerContext): Layer[] | Promise<Layer[]> {
  const { name } = source;
  const failed = failureOf(source);
  const named = (layers: Layer[]): Layer[] =>
    layers.map((layer) => (layer.name === undefined ? { ...layer, name } : layer));
  try {
    // A config file's keys, an option's name and a stored value are all written for the whole config.
    const layers =
      'builtIn' in source ? source.open({ ...context, plan: rootOf(context.plan) }) : readCustom(source, context);
    return isPromise(layers) ? layers.then(named, failed) : named(layers);
  } catch (cause) {
    return failed(cause);
  }
}

function readCustom(source: CustomSource, { env, signal, plan, siblings }: LayerContext): Layer[] | Promise<Layer[]> {
  function toLayers(values: unknown): Layer[] {
    if (typeof values !== 'object' || values === null || isCollection(values)) {
      throw new TypeError('read() must return an object of names and texts');
    }
    // A copy, because another source may be slow, and this one may change its object meanwhile.
    return [recordLayer({ ...values }, source.name)];
  }
  const names = [plan, ...siblings].flatMap(({ fields }) => fields.flatMap((field) => field.names));
  const values = source.read({ env, signal, variables: [...new Set(names)] });
  return isPromise(values) ? Promise.resolve(values).then(toLayers) : toLayers(values);
}

/** An array or a `Map`, say. A loaded config is iterable too, but has its values as properties. */
function isCollection(values: object): boolean {
  const { entries } = values as { entries?: unknown };
  return Symbol.iterator in values && (typeof entries === 'function' || Object.keys(values).length === 0);
}

function isSource(candidate: unknown): candidate is CustomSource | LayerSource {
  const { name, read, builtIn } = Object(candidate) as Record<string, unknown>;
  return typeof name === 'string' && (builtIn === true || typeof read === 'function');
}
