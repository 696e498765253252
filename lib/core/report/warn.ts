/** Gives a `ConfigWarning` the way the runtime allows. */
export function warn(message: string): void {
  try {
    process.emitWarning(message, 'ConfigWarning');
  } catch {
    // There is no `process`, or a stand-in whose functions throw.
    console.warn(`ConfigWarning: ${message}`);
  }
}
