import type { DestinationStream } from 'pino';

/** However many lines may wait, no more text than this does. */
const MAX_LENGTH = 64 * 1024;

const waiting = new Set<LineBuffer>();
let exit: 'unwatched' | 'watched' | 'begun' = 'unwatched';

/**
 * Gathers lines, and writes them when there are enough, at the end of the event loop's turn, and
 * on exit. Each write is synchronous: pino's own buffering can have a write in flight when the
 * process crashes, which then is lost or lands out of order.
 */
export class LineBuffer {
  #text = '';
  #count = 0;

  constructor(
    private readonly target: DestinationStream,
    private readonly maxLines: number,
  ) {
    if (maxLines === 1 || exit !== 'unwatched') return;
    exit = 'watched';
    process.on('exit', () => {
      exit = 'begun';
      flushAll();
    });
  }

  write(line: string): void {
    this.#text += line;
    if (++this.#count >= this.maxLines || this.#text.length >= MAX_LENGTH || exit === 'begun') this.flushSync();
    else if (this.#count === 1) {
      if (waiting.size === 0) setImmediate(flushAll);
      waiting.add(this);
    }
  }

  /** pino calls it after a `fatal` line. */
  flushSync(): void {
    const text = this.#text;
    this.#text = '';
    this.#count = 0;
    if (text !== '') this.target.write(text);
  }

  /** pino calls it for `logger.flush()`. */
  flush(done: () => void): void {
    this.flushSync();
    done();
  }
}

function flushAll(): void {
  for (const buffer of waiting) {
    waiting.delete(buffer);
    try {
      buffer.flushSync();
    } catch (error) {
      // No caller is left to catch it, and the other loggers' lines must still be written.
      process.emitWarning(`Log lines could not be written: ${(error as Error).message}`);
    }
  }
}
