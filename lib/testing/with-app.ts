import type { AppScope, LoadApp } from '../app/app-scope';
import { Lifetime } from '../app/lifetime';
import { TimeLimit } from '../app/time-limit';
import { ConfigError } from '../core/index';
import { envFileVariables } from './env-file-variables';
import { withEnv } from './with-env';

const DEFAULT_FILE = '.env.test';
const NO_FILE = `${DEFAULT_FILE} does not exist, so the before step would run on whatever the environment points to. Add the file, or pass envFile: false if that is meant.`;

export interface WithAppOptions<State> {
  /** Runs with the state before the test does, for instance to truncate tables. */
  readonly before?: (state: State) => unknown;
  /**
   * The file whose variables win over the environment, or `false` for none. It must exist. The
   * default is `.env.test`, which may be absent unless there is a `before` step.
   */
  readonly envFile?: string | false;
  /** Variables that win over the file's. `undefined` removes one. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** Milliseconds to wait for each release. The default is 8000. */
  readonly timeout?: number;
}

/**
 * `runApp` for a test: builds the state with `.env.test` and `NODE_ENV=test` in force, runs `fn`,
 * releases what was opened, and restores the environment. It gives `fn`'s result or error, and
 * never exits. With a `before` step, a missing file is a `ConfigError`, so that the step does not
 * empty your shell's database.
 *
 * @example await withApp(loadApp, ({ pool }) => check(pool), { before: truncateTables });
 */
export async function withApp<State, Result>(
  loadApp: LoadApp<State>,
  fn: (state: State, scope: AppScope) => Result | PromiseLike<Result>,
  options: WithAppOptions<State> = {},
): Promise<Result> {
  const paths = process.getBuiltinModule('node:path');
  const { existsSync } = process.getBuiltinModule('node:fs');
  const { before, envFile = DEFAULT_FILE, env, timeout } = options;
  const lifetime = new Lifetime(new TimeLimit(timeout));
  const stage = { NODE_ENV: 'test' };
  const isDefault = options.envFile === undefined;
  if (isDefault && before && !existsSync(DEFAULT_FILE)) {
    const message = `${NO_FILE}\nHint: It was looked for at ${paths.resolve(DEFAULT_FILE)}.`;
    throw new ConfigError([{ kind: 'source', origin: DEFAULT_FILE, message }], 'The test environment');
  }
  const fromFile = envFile === false ? {} : withEnv({ ...stage, ...env }, () => envFileVariables(envFile, isDefault));

  return withEnv({ ...stage, ...fromFile, ...env }, async () => {
    const errors: unknown[] = [];
    const note = (error: unknown): void => {
      if (!lifetime.isAbort(error)) errors.push(error);
    };
    const result = await lifetime
      .load(loadApp)
      .then(async (state) => {
        await before?.(state);
        return fn(state, lifetime.scope);
      })
      .catch(note);
    await lifetime.release(note);
    await lifetime.flushLogs().catch(note);
    if (errors.length === 0) return result as Result;
    // Test runners print an error's message, and seldom its `errors`.
    throw errors.length === 1 ? errors[0] : new AggregateError(errors, errors.map(String).join('\nAnd then: '));
  });
}
