import type { CustomSource, Source } from '../declare/source';
import { ConfigDefinitionError } from '../issues/definition-error';
import { abandon, isPromise } from '../issues/promise';
import { messageOf } from '../issues/show';
import { failedLayer, type Layer, type LayerContext, type LayerSource } from './layer';
import { processEnv } from './process-env';
import { recordLayer } from './record-layer';

/** The sources of a load, lowest first, with the environment in its place. */
export function sourceList(sources: readonly Source[] = []): readonly (CustomSource | LayerSource)[] {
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

export function openSources(sources: readonly (CustomSource | LayerSource)[], context: LayerContext): Layer[] {
  const layers: Layer[] = [];
  for (const source of sources) {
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
  return layers;
}

/** Starts every source before it waits for any. */
export async function openSourcesAsync(
  sources: readonly (CustomSource | LayerSource)[],
  context: LayerContext,
): Promise<Layer[]> {
  return (await Promise.all(sources.map(async (source) => openSource(source, context)))).flat();
}

function openSource(source: CustomSource | LayerSource, context: LayerContext): Layer[] | Promise<Layer[]> {
  const { name } = source;
  const failed = (cause: unknown): Layer[] => [
    failedLayer({ origin: name, cause, say: (show) => `The source ${name} failed: ${show.text(reasonOf(cause))}` }),
  ];
  try {
    const layers = 'builtIn' in source ? source.open(context) : readCustom(source, context);
    return isPromise(layers) ? layers.then(undefined, failed) : layers;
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
