import type { CustomSource, SourceContext, SourceValues } from '../core/index';
import { abortable } from '../waits/promises';

/** A source that gives every class of an application the answer that the first one got. */
export function readOnce(source: CustomSource): CustomSource {
  let values: Promise<SourceValues> | undefined;
  /** The variables that it was told of, if it looked at them. Its answer may then lack those of a lazy feature. */
  let told: Set<string> | undefined;

  function read({ variables = [], ...context }: SourceContext): Promise<SourceValues> {
    if (values && variables.every((name) => told?.has(name) ?? true)) return values;
    const watched = {
      ...context,
      get variables() {
        told = new Set(variables);
        return variables;
      },
    };
    return (values = abortable(new Promise<SourceValues>((done) => done(source.read(watched))), context.signal));
  }
  return { name: source.name, read };
}
