/** Reads in steps and stops past the limit, because a pipe or a device has no size to ask for. */
export function readBytes(path: string, limit: number): Buffer {
  const { closeSync, openSync, readSync } = process.getBuiltinModule('node:fs');
  const file = openSync(path, 'r');
  try {
    let bytes = Buffer.allocUnsafe(4000);
    let size = 0;
    for (let count = 1; count > 0 && size <= limit; size += count) {
      if (size === bytes.length) bytes = Buffer.concat([bytes], size * 4);
      count = readSync(file, bytes, size, bytes.length - size, null);
    }
    return bytes.subarray(0, size);
  } finally {
    closeSync(file);
  }
}
