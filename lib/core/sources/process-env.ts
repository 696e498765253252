import type { Source } from '../declare/source';
import { layerSource } from './layer';
import { recordLayer } from './record-layer';

const ENVIRONMENT = layerSource('environment', ({ env }) => [recordLayer(env, 'environment', 'environment')]);

/**
 * The environment, or the load's `env` option. It is on top of all other sources unless you put it
 * in the list yourself.
 *
 * @example sources: [envFile('.env'), processEnv(), commandLine()]
 */
export function processEnv(): Source {
  return ENVIRONMENT;
}
