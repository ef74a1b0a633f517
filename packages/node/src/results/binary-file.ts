// Reads and writes straight between a file and the caller's memory, at any offset and of any length.
import fs from 'node:fs';

/** One system call moves less than 2 GiB. */
const PIECE_BYTES = 2 ** 30;

/** Writes at `position`, or else appends. Gives the number of bytes. */
export function writeFully(descriptor: number, content: Uint8Array | string, position?: number): number {
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  for (let done = 0; done < bytes.length;)
    done += fs.writeSync(
      descriptor,
      bytes.subarray(done, done + PIECE_BYTES),
      0,
      undefined,
      position === undefined ? null : position + done,
    );
  return bytes.length;
}

/** Whether the file had enough bytes to fill `out`. */
export function readFully(file: string, out: Uint8Array, position: number): boolean {
  const descriptor = fs.openSync(file, 'r');
  try {
    for (let done = 0; done < out.length;) {
      const piece = out.subarray(done, done + PIECE_BYTES);
      const count = fs.readSync(descriptor, piece, 0, piece.length, position + done);
      if (count === 0) return false;
      done += count;
    }
    return true;
  } finally {
    fs.closeSync(descriptor);
  }
}
