// Nest builds providers side by side, so only a throw during its scan of the modules comes before all of them.
// The scan has two passes. The first finds every module, and awaits imports that are promises. The second awaits
// them again and reads each module's providers. Neither says which application it is for, so a feature is checked
// here only while a single root is being scanned. Whatever is not checked here is checked by its provider.
import type { ConfigClass } from '../core/index';
import type { Boot, Root } from './boot';

/** The roots that are being scanned. One from `forRootAsync` has no options yet, and so no boot. */
const roots = new Map<Root, Boot | undefined>();
const features = new Set<ConfigClass>();

/** A scan that failed elsewhere, or was only a preview, never left. What it read must not reach this application. */
export function enterRoot(root: Root): void {
  roots.delete(root);
}

export async function scanRoot(root: Root, start: (() => Boot) | undefined): Promise<void> {
  if (!roots.has(root)) roots.set(root, start?.());
  await roots.get(root)?.prepare(classesOf(root));
}

export async function scanFeature(type: ConfigClass): Promise<void> {
  features.add(type);
  const boot = soleBoot();
  await boot?.prepare(classesOf(boot.root));
}

export function checkRoot(root: Root): void {
  check(roots.get(root), root.type);
}

export function checkFeature(type: ConfigClass): void {
  check(soleBoot(), type);
}

/** Ends a root's scan, so that the next application to import it reads the sources afresh. */
export function leaveRoot(root: Root): Boot | undefined {
  const boot = roots.get(root);
  roots.delete(root);
  return boot;
}

export function leaveFeature(type: ConfigClass): void {
  features.delete(type);
}

/** The classes that may be in one application with a root, or with a feature. */
export function scannedClasses(forFeature: boolean): ConfigClass[] {
  return [...(forFeature ? [...roots.keys()].map(({ type }) => type) : []), ...features];
}

function soleBoot(): Boot | undefined {
  return roots.size === 1 ? [...roots.values()][0] : undefined;
}

function classesOf(root: Root): Set<ConfigClass> {
  return new Set([root.type, ...(roots.size === 1 ? features : [])]);
}

function check(boot: Boot | undefined, type: ConfigClass): void {
  try {
    boot?.check(type, classesOf(boot.root));
  } catch (thrown) {
    leaveRoot((boot as Boot).root);
    if (roots.size === 0) features.clear();
    throw thrown;
  }
}
