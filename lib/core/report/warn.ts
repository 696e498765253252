/** Gives a `ConfigWarning` where the runtime's operator will see it. */
export function warn(message: string): void {
  if (!emitted(message)) console.warn(`ConfigWarning: ${message}`);
}

function emitted(message: string): boolean {
  // workerd's `emitWarning` prints nothing.
  if ((globalThis as { navigator?: { userAgent?: string } }).navigator?.userAgent === 'Cloudflare-Workers')
    return false;
  try {
    process.emitWarning(message, 'ConfigWarning');
    return true;
  } catch {
    // There is no `process`, or a stand-in whose functions throw.
    return false;
  }
}
