import { ConfigDefinitionError } from '../core/index';
import { maskCredentials } from '../masking/tokens';
import { escapeControls } from '../messages/lines';
import { messageOf } from '../messages/values';

/** All that a command prints, and its exit code: 1 when the settings are at fault, 2 when it could not run. */
export interface Result {
  readonly code: number;
  readonly stdout?: string;
  readonly stderr?: string;
  /** For `run`, once the config is good: all of the program's environment. It holds secrets. */
  readonly environment?: NodeJS.ProcessEnv;
}

/** The command cannot run as it was given. Each argument is one line of the message. */
export class CommandError extends Error {
  constructor(...lines: string[]) {
    super(lines.map(escapeControls).join('\n'));
  }
}

export function failure(thrown: unknown): Result {
  const isOurs = thrown instanceof CommandError || thrown instanceof ConfigDefinitionError;
  const message = isOurs ? thrown.message : escapeControls(messageOf(thrown));
  return { code: 2, stderr: `envclass: ${maskCredentials(message)}\n` };
}
