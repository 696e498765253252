const RETRY_MS = 2;
const sleeper = new Int32Array(new SharedArrayBuffer(4));

/**
 * Writes all of a text to a file descriptor before it returns. pino's own destination copies each
 * line to a buffer, and on a full disk keeps every line that failed in memory.
 */
export class DescriptorWriter {
  #hasReader = true;

  constructor(private readonly fd: number) {}

  write(text: string): void {
    const written = this.#attempt(text);
    if (written === Buffer.byteLength(text)) return;
    let rest = Buffer.from(text).subarray(written);
    while (rest.length > 0 && this.#hasReader) rest = rest.subarray(this.#attempt(rest));
  }

  /** Returns how many bytes were taken. */
  #attempt(data: string | Buffer): number {
    try {
      // Both of writeSync's overloads take just these two arguments.
      return this.#hasReader ? process.getBuiltinModule('node:fs').writeSync(this.fd, data as string) : 0;
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EAGAIN' || code === 'EBUSY') Atomics.wait(sleeper, 0, 0, RETRY_MS);
      // A socket whose reader left lines unread is reset, where a pipe is broken.
      else if (code === 'EPIPE' || code === 'ECONNRESET') this.#hasReader = false;
      else throw error;
      return 0;
    }
  }
}
