import { ConfigDefinitionError } from '../core/index';

/** Refuses a client of the wrong class when the resolver is made, and not at the first reference in production. */
export function checkClient(client: unknown, method: string, resolver: string, fix: string): void {
  if (typeof (Object(client) as Record<string, unknown>)[method] === 'function') return;
  throw new ConfigDefinitionError(`The client of ${resolver}()`, `has no ${method}() method`, `pass ${fix}.`);
}

/** A misspelt `version` that was passed over would give another secret than the one that was meant. */
export function checkParams(params: Readonly<Record<string, string>>, ...known: string[]): void {
  if (Object.keys(params).every((name) => known.includes(name))) return;
  throw new Error(`it has an unknown parameter. Use ${known.join(', ')} or key`);
}
