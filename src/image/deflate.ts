/** One zlib stream from pieces that are deflated side by side on Node's thread pool. */
import { promisify } from 'node:util';
import { constants, deflateRaw } from 'node:zlib';

const deflatePiece = promisify(deflateRaw);
const WINDOW_BYTES = 32_768;
const IN_FLIGHT = 3;
const ADLER_MODULUS = 65_521;

function adler32(bytes: Uint8Array, previous: number): number {
  let low = previous & 0xffff;
  let high = previous >>> 16;
  // Short runs keep both sums within the engine's small integers.
  for (let at = 0; at < bytes.length;) {
    for (const end = Math.min(bytes.length, at + 2048); at < end; at++) {
      low = (low + bytes[at]) | 0;
      high = (high + low) | 0;
    }
    low %= ADLER_MODULUS;
    high %= ADLER_MODULUS;
  }
  return ((high << 16) | low) >>> 0;
}

/**
 * `fill` writes piece `index` into a buffer of `capacity` bytes and returns the part that it used.
 * Buffers are reused, so memory does not grow with the input.
 */
export async function deflatePieces(
  count: number,
  capacity: number,
  fill: (index: number, buffer: Uint8Array) => Uint8Array,
  { level, signal }: { level: number; signal?: AbortSignal },
): Promise<Uint8Array[]> {
  const parts: Uint8Array[] = [];
  let next = 0;
  let checksum = 1;
  let dictionary: Uint8Array | undefined;

  async function drain(): Promise<void> {
    const buffer = new Uint8Array(capacity);
    while (next < count) {
      signal?.throwIfAborted();
      const index = next++;
      const piece = fill(index, buffer);
      const finishFlush = next === count ? constants.Z_FINISH : constants.Z_SYNC_FLUSH;
      // A large chunk saves round trips to this thread, which is busy with the next piece.
      const deflated = deflatePiece(piece, {
        level,
        dictionary,
        finishFlush,
        chunkSize: (capacity >> 1) + 64,
      });
      dictionary = piece.slice(-WINDOW_BYTES);
      checksum = adler32(piece, checksum);
      parts[index] = await deflated;
    }
  }
  await Promise.all(Array.from({ length: Math.min(IN_FLIGHT, count) }, drain));

  const trailer = Buffer.alloc(4);
  trailer.writeUInt32BE(checksum);
  return [Uint8Array.of(0x78, 0x9c), ...parts, trailer];
}
