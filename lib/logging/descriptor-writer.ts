/** How long a reader may take nothing before the program goes on without it. */
export const PATIENCE_MS = 10_000;

const RETRY_MS = 2;
const sleeper = new Int32Array(new SharedArrayBuffer(4));

/** Blocks the thread for a moment. */
export function pause(): void {
  Atomics.wait(sleeper, 0, 0, RETRY_MS);
}

/**
 * Writes all of a text to a file descriptor before it returns. pino's own destination copies each
 * line to a buffer, and on a full disk keeps every line that failed in memory.
 */
export class DescriptorWriter {
  #hasReader = true;
  /** While the reader is stalled: the rest of the text that it stalled on, and how many lines came after that. */
  #stall: { rest: Buffer; dropped: number } | undefined;

  constructor(private readonly fd: number) {}

  write(text: string): void {
    if (this.#stall && !this.#recovers(this.#stall, text)) return;
    const written = this.#attempt(text);
    if (written === Buffer.byteLength(text)) return;
    let rest = Buffer.from(text).subarray(written);
    for (let since = performance.now(); rest.length > 0 && this.#hasReader;) {
      const taken = this.#attempt(rest);
      rest = rest.subarray(taken);
      if (taken > 0) since = performance.now();
      else if (performance.now() - since < PATIENCE_MS) pause();
      else {
        this.#stall = { rest, dropped: 0 };
        process.emitWarning(
          `The log's reader has taken nothing for ${PATIENCE_MS} ms. Lines are dropped until it does.`,
        );
        return;
      }
    }
  }

  /** Tries once to finish the text that was begun, so that no line is left cut. Until then, new lines are dropped. */
  #recovers(stall: { rest: Buffer; dropped: number }, text: string): boolean {
    stall.rest = stall.rest.subarray(this.#attempt(stall.rest));
    if (stall.rest.length > 0) {
      stall.dropped += text.split('\n').length - 1;
      return false;
    }
    this.#stall = undefined;
    process.emitWarning(`The log's reader is back. Lines dropped: ${stall.dropped}.`);
    return true;
  }

  /** Returns how many bytes were taken. */
  #attempt(data: string | Buffer): number {
    try {
      // Both of writeSync's overloads take just these two arguments.
      return this.#hasReader ? process.getBuiltinModule('node:fs').writeSync(this.fd, data as string) : 0;
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // A socket whose reader left lines unread is reset, where a pipe is broken.
      if (code === 'EPIPE' || code === 'ECONNRESET') this.#hasReader = false;
      else if (code !== 'EAGAIN' && code !== 'EBUSY') throw error;
      return 0;
    }
  }
}
