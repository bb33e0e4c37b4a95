import { closeSync, openSync, readSync } from 'node:fs';

/** At most `length` bytes from the start of a file. */
export function readStart(file: string, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  const handle = openSync(file, 'r');
  try {
    let filled = 0;
    for (let read = 1; read > 0 && filled < length; filled += read)
      read = readSync(handle, bytes, filled, length - filled, null);
    return filled === length ? bytes : bytes.subarray(0, filled);
  } finally {
    closeSync(handle);
  }
}
