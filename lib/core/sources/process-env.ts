import type { Plan } from '../declare/plan';
import type { Env, Source } from '../declare/source';
import { ConfigDefinitionError } from '../issues/errors';
import { asAdvice, type Finding } from '../issues/finding';
import { ifPermitted } from '../runtime';
import { layerSource, recordLayer, type Layer } from './layer';

const ENVIRONMENT = layerSource('environment', ({ env, plan }) => [environmentLayer(env, plan)]);

/**
 * The environment, or the load's `env` option. It is on top of all other sources unless you put it
 * in the list yourself.
 *
 * @example sources: [envFile('.env'), processEnv(), commandLine()]
 */
export function processEnv(): Source {
  return ENVIRONMENT;
}

/** The environment of a load that has no `env` option. */
export function defaultEnv(): Env {
  if (typeof process !== 'undefined') return process.env;
  throw new ConfigDefinitionError(
    'This runtime',
    'has no process.env',
    'give the variables to the load, as in loadConfig(AppConfig, { env }).',
  );
}

function environmentLayer(env: Env, { collections }: Plan): Layer {
  const whole = recordLayer(env, 'environment');
  const findings: Finding[] = [];
  let isPartial = false;

  function refusedName(): void {
    isPartial = true;
  }

  // Items are found by listing, so a list or a map would be empty with no word of why.
  function refusedList(): void {
    const [first] = collections;
    if (!first || findings.length > 0) return;
    const names = collections.map(({ prefix }) => `${prefix}*`).join(', ');
    const say = (): string =>
      `The environment may not be listed, so no items of ${names} are taken from it. Use --allow-env with no names`;
    findings.push(asAdvice({ kind: 'source', origin: 'environment', say }, { ignore: first.path }));
  }

  return {
    kind: 'environment',
    name: 'environment',
    findings,
    get: (name) => ifPermitted(() => whole.get(name), refusedName),
    names: () => ifPermitted(() => whole.names(), refusedList) ?? [],
    caveat: () => (isPartial ? 'only what --allow-env permits' : undefined),
  };
}
