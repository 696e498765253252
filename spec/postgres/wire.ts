import type { Socket } from 'node:net';

/** A message of PostgreSQL's protocol. A number is written as four bytes. */
export function message(type: string, ...parts: (string | number)[]) {
  const body = Buffer.concat(parts.map((part) => (typeof part === 'string' ? Buffer.from(part) : int32(part))));
  return Buffer.concat([Buffer.from(type), int32(body.length + 4), body]);
}

function int32(value: number) {
  const bytes = Buffer.alloc(4);
  bytes.writeInt32BE(value);
  return bytes;
}

/** Passes on each whole message at the start of the bytes, and gives the rest. */
export function eachMessage(bytes: Buffer, take: (type: string, body: Buffer, whole: Buffer) => void) {
  while (bytes.length >= 5) {
    // The first message has no type, so it starts with the high byte of its length.
    const start = bytes[0] === 0 ? 0 : 1;
    const end = start + bytes.readInt32BE(start);
    if (bytes.length < end) break;
    take(bytes.toString('latin1', 0, start), bytes.subarray(start + 4, end), bytes.subarray(0, end));
    bytes = bytes.subarray(end);
  }
  return bytes;
}

export function onMessage(socket: Socket, take: Parameters<typeof eachMessage>[1]) {
  let held: Buffer = Buffer.alloc(0);
  socket.on('data', (data) => (held = eachMessage(Buffer.concat([held, data]), take)));
}
