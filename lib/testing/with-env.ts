import { isPromise } from '../waits/promises';

type Variables = Readonly<Record<string, string | undefined>>;

/** The calls that have not ended, oldest first, each with the environment to go back to. */
const open: { before: Variables }[] = [];

/**
 * Runs `fn` with these variables in `process.env`, where `undefined` removes one, and returns its
 * result. When `fn` returns, throws or settles, the whole environment is as it was before.
 *
 * @example const config = withEnv({ PORT: '8080' }, () => loadConfig(AppConfig));
 */
export function withEnv<T>(variables: Variables, fn: () => PromiseLike<T>): Promise<T>;
export function withEnv<T>(variables: Variables, fn: () => T): T;
export function withEnv(variables: Variables, fn: () => unknown): unknown {
  const call = { before: { ...process.env } };
  open.push(call);

  function restore(): void {
    const index = open.indexOf(call);
    open.splice(index, 1);
    const later = open[index];
    // A later call is still running, and it noted our variables as the ones to go back to.
    if (later) later.before = call.before;
    else assign({ ...Object.fromEntries(Object.keys(process.env).map((name) => [name, undefined])), ...call.before });
  }

  let isAsync = false;
  try {
    assign(variables);
    const result = fn();
    isAsync = isPromise(result);
    return isAsync ? Promise.resolve(result).finally(restore) : result;
  } finally {
    if (!isAsync) restore();
  }
}

function assign(variables: Variables): void {
  for (const [name, value] of Object.entries(variables)) {
    if (value === undefined) Reflect.deleteProperty(process.env, name);
    else if (process.env[name] !== value) process.env[name] = value;
  }
}
