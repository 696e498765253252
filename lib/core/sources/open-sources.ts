import { abandon, isPromise } from '../../data/promise';
import { reasonOf } from '../../text/message-of';
import type { Plan } from '../declare/plan';
import type { CustomSource, Env } from '../declare/source';
import { ConfigDefinitionError } from '../issues/definition-error';
import type { LoadOptions, RunOptions } from '../load-options';
import { abortable } from './abortable';
import { checkTimeout, startDeadline } from './deadline';
import { exportedLayers, withoutExported } from './exported';
import { failedLayer, type Layer, type LayerContext, type LayerSource } from './layer';
import { defaultEnv, processEnv } from './process-env';
import { recordLayer } from './record-layer';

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

export function openSources(plan: Plan, options: RunOptions): Layer[] {
  const context = contextOf(plan, options);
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

/** Starts every source before it waits for any. One that is not done within `timeout` has failed. */
export async function openSourcesAsync(plan: Plan, options: RunOptions): Promise<Layer[]> {
  const { signal, timeout } = options;
  checkTimeout(timeout);
  signal?.throwIfAborted();
  const sources = sourcesOf(plan, options);
  const deadline = timeout === undefined ? undefined : startDeadline(timeout, signal);
  const context = { ...contextOf(plan, options), signal: deadline?.signal ?? signal };
  const opening = sources.map(async (source) => {
    const opened = openSource(source, context);
    return deadline ? Promise.race([opened, deadline.passed]).catch(failureOf(source)) : opened;
  });
  try {
    return stacked((await abortable(Promise.all(opening), signal)).flat(), options);
  } finally {
    deadline?.stop();
  }
}

function stacked(layers: readonly Layer[], { env }: RunOptions): Layer[] {
  const lowest = env ? [] : exportedLayers(layers);
  return layers.reduce((below, layer) => layer.layOver?.(below) ?? [...below, layer], lowest);
}

function contextOf(plan: Plan, options: RunOptions): LayerContext {
  return { plan, siblings: options.siblings ?? [], env: options.env ?? ownEnvironment(options), signal: undefined };
}

/** `process.env` as it would be had no load changed it. */
function ownEnvironment({ removed }: RunOptions): Env {
  return withoutExported(removed?.size ? { ...Object.fromEntries(removed), ...process.env } : defaultEnv());
}

function failureOf({ name }: CustomSource | LayerSource): (cause: unknown) => Layer[] {
  return (cause) => [
    failedLayer({ origin: name, cause, say: (show) => `The source ${name} failed: ${show.text(reasonOf(cause))}` }),
  ];
}

/** A throw or a rejection gives a failed layer. */
export function openSource(source: CustomSource | LayerSource, context: LayerContext): Layer[] | Promise<Layer[]> {
  const { name } = source;
  const failed = failureOf(source);
  const named = (layers: Layer[]): Layer[] => {
    for (const layer of layers) layer.name ??= name;
    return layers;
  };
  try {
    const layers = 'builtIn' in source ? source.open(context) : readCustom(source, context);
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
