import { abandon, isPromise } from '../../data/promise';
import { messageOf } from '../../text/message-of';
import type { Plan } from '../declare/plan';
import type { CustomSource } from '../declare/source';
import { ConfigDefinitionError } from '../issues/definition-error';
import type { LoadOptions, RunOptions } from '../load-options';
import { abortable } from './abortable';
import { failedLayer, type Layer, type LayerContext, type LayerSource } from './layer';
import { processEnv } from './process-env';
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
  return stacked(layers);
}

/** Starts every source before it waits for any. */
export async function openSourcesAsync(plan: Plan, options: RunOptions): Promise<Layer[]> {
  const { signal } = options;
  signal?.throwIfAborted();
  const context = { ...contextOf(plan, options), signal };
  const opening = sourcesOf(plan, options).map(async (source) => openSource(source, context));
  return stacked((await abortable(Promise.all(opening), signal)).flat());
}

function stacked(layers: readonly Layer[]): Layer[] {
  return layers.reduce<Layer[]>((below, layer) => layer.layOver?.(below) ?? [...below, layer], []);
}

function contextOf(plan: Plan, { env = process.env, siblings = [] }: RunOptions): LayerContext {
  return { plan, siblings, env, signal: undefined };
}

/** A throw or a rejection gives a failed layer. */
export function openSource(source: CustomSource | LayerSource, context: LayerContext): Layer[] | Promise<Layer[]> {
  const { name } = source;
  const failed = (cause: unknown): Layer[] => [
    failedLayer({ origin: name, cause, say: (show) => `The source ${name} failed: ${show.text(reasonOf(cause))}` }),
  ];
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

function readCustom(source: CustomSource, { env, signal }: LayerContext): Layer[] | Promise<Layer[]> {
  function toLayers(values: unknown): Layer[] {
    if (typeof values !== 'object' || values === null || Symbol.iterator in values) {
      throw new TypeError('read() must return an object of names and texts');
    }
    // A copy, because another source may be slow, and this one may change its object meanwhile.
    return [recordLayer({ ...values }, source.name)];
  }
  const values = source.read({ env, signal });
  return isPromise(values) ? Promise.resolve(values).then(toLayers) : toLayers(values);
}

/** `fetch` says only "fetch failed", and keeps the reason in its cause. */
function reasonOf(thrown: unknown): string {
  const { cause } = Object(thrown) as { cause?: unknown };
  return cause === undefined ? messageOf(thrown) : `${messageOf(thrown)} (${messageOf(cause)})`;
}

function isSource(candidate: unknown): candidate is CustomSource | LayerSource {
  const { name, read, builtIn } = Object(candidate) as Record<string, unknown>;
  return typeof name === 'string' && (builtIn === true || typeof read === 'function');
}
