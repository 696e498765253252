import type * as ClassTransformer from 'class-transformer';

type Used = Pick<typeof ClassTransformer, 'plainToInstance' | 'Type'>;

/**
 * class-transformer's index loads three times as many files as we use. Node's own loader is asked
 * where that index is, and takes the files beside it, so they share their metadata with the user's
 * decorators. A bundler or a test runner may pick another build for the user, so there we take the index.
 */
function load(): Used {
  const { createRequire } = module.constructor as { createRequire?: (file: string) => NodeJS.Require };
  try {
    if (createRequire) return besideIndex(createRequire(module.filename));
  } catch {
    // Another version may have other files.
  }
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded only when the short way is closed
  return require('class-transformer') as Used;
}

function besideIndex(native: NodeJS.Require): Used {
  const folder = native.resolve('class-transformer').slice(0, -'index.js'.length);
  const transformer = new (native(`${folder}ClassTransformer.js`) as typeof ClassTransformer).ClassTransformer();
  const { Type } = native(`${folder}decorators/type.decorator.js`) as Used;
  return { plainToInstance: transformer.plainToInstance.bind(transformer), Type };
}

export const { plainToInstance, Type } = load();
