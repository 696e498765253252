import { check } from './check';
import type { ClassCommand } from './command';
import { explain } from './explain';
import { generate } from './generate/generate';
import { loadClass, type Importer } from './load/load-class';
import { failure, type Result } from './result';
import type { Screens } from './terminal/screen';

/** A command that needs the user's class, as plain data that can be sent to the worker. */
export interface Job {
  readonly command: ClassCommand;
  readonly screens: Screens;
}

export async function runJob(
  { command, screens }: Job,
  processEnv: NodeJS.ProcessEnv,
  importer: Importer,
): Promise<Result> {
  try {
    const before = { ...processEnv };
    const type = await loadClass(command.file, importer);
    // The module may have added variables, as dotenv does, or loaded the class and so unset its secrets.
    const env = { ...before, ...processEnv };
    switch (command.name) {
      case 'check':
        return await check(type, command, env, screens);
      case 'explain':
        return await explain(type, command, env, screens);
      case 'generate':
        return generate(type, command, screens);
    }
  } catch (thrown) {
    return failure(thrown);
  }
}
