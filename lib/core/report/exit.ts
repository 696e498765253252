import { nodeModule } from '../../data/node-module';

/** Writes to stderr and exits. `process.stderr.write` could lose the end of a long text on a pipe. */
export function exitWith(text: string, code: number): never {
  const fs = nodeModule('node:fs');
  // An edge runtime has no process to end, and logs what is thrown.
  if (!fs) throw new Error(text);
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length;) {
    try {
      written += fs.writeSync(2, bytes, written);
    } catch (thrown) {
      if ((thrown as NodeJS.ErrnoException).code !== 'EAGAIN') break;
    }
  }
  return process.exit(code);
}
