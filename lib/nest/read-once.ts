import type { CustomSource, SourceValues } from '../core/index';

/** A source that gives every class of an application the answer that the first one got. */
export function readOnce(source: CustomSource): CustomSource {
  let values: Promise<SourceValues> | undefined;
  return { name: source.name, read: (context) => (values ??= new Promise((done) => done(source.read(context)))) };
}
