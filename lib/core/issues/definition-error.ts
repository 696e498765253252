/** A mistake in the program and not in its settings. The message names the place and the fix. */
export class ConfigDefinitionError extends Error {
  constructor(place: string, problem: string, fix: string) {
    super(`${place} ${problem}.\nFix: ${fix}`);
  }

  override get name(): string {
    return 'ConfigDefinitionError';
  }
}
