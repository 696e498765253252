// What `exportEnv` has put into `process.env`. Later loads must not take it for the environment's own.

import type { Env } from '../declare/source';
import { ifPermitted } from '../runtime';
import { mapLayer, type Layer } from './layer';

/** A .env file's value, expanded. */
export interface FileValue {
  readonly text: string;
  readonly origin: string;
  /** The file's absolute path. */
  readonly file: string;
  /** A secret went into the text. */
  readonly masked: boolean;
}

export interface FileValues {
  readonly values: ReadonlyMap<string, FileValue>;
  /** All files of the load, so that a line which is gone from one is withdrawn. */
  readonly files: ReadonlySet<string>;
}

const exported = new Map<string, FileValue>();

/** Sets what `process.env` lacks, and brings earlier exports of the same files up to date. */
export function exportValues({ values, files }: FileValues): void {
  for (const [name, { file }] of exported) {
    const ours = isExported(name);
    if (ours && !files.has(file) && !values.has(name)) continue;
    if (ours) Reflect.deleteProperty(process.env, name);
    exported.delete(name);
  }
  for (const [name, value] of values) {
    ifPermitted(() => {
      if (Object.hasOwn(process.env, name)) return;
      process.env[name] = value.text;
      exported.set(name, value);
    });
  }
}

/** An environment without what was exported into it. */
export function withoutExported(env: Env): Env {
  if (exported.size === 0) return env;
  // A copy would lose Windows' disregard of letter case.
  return new Proxy(env, { get: (_, name: string) => (isExported(name) ? undefined : env[name]) });
}

/** What was exported from files that these layers do not read, as a layer to go below them. */
export function exportedLayers(layers: readonly Layer[]): Layer[] {
  if (exported.size === 0) return [];
  const files = filesOf(layers);
  const others = [...exported].filter(([name, { file }]) => isExported(name) && !files.has(file));
  const entries = others.map(([name, { text, origin, masked }]) => {
    return [name, { text, origin, quoted: true, literal: true, ...(masked && { masked }) }] as const;
  });
  return entries.length === 0 ? [] : [mapLayer(new Map(entries), { allowsUnknownNames: true })];
}

export function filesOf(layers: readonly Layer[]): Set<string> {
  const paths = process.getBuiltinModule('node:path');
  return new Set(layers.flatMap(({ files = [] }) => files.map((file) => paths.resolve(file))));
}

/** Once other code has changed the variable, it is the environment's own. */
function isExported(name: string): boolean {
  return exported.has(name) && exported.get(name)?.text === process.env[name];
}
