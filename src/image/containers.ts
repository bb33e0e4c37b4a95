/** The chunks around the pixels of PNG, JPEG and WebP: is the file whole, and what is its comment? */
import { crc32 } from 'node:zlib';
import type { ImageType } from './header';

const PNG_COMMENT_KEYWORD = 'Comment\0';
const WEBP_COMMENT = 'CMNT';
const JPEG_COMMENT = 0xfe;
const JPEG_SCAN = 0xda;
const JPEG_END = Buffer.from([0xff, 0xd9]);

/** Where the body of a chunk lies. It may run past the end of a file that is cut off. */
type Span = [start: number, end: number];

function findPngChunk(bytes: Buffer, name: string): Span | undefined {
  const wanted =
    (name.charCodeAt(0) << 24) | (name.charCodeAt(1) << 16) | (name.charCodeAt(2) << 8) | name.charCodeAt(3);
  for (let at = 8; at + 12 <= bytes.length; at += bytes.readUInt32BE(at) + 12) {
    if (bytes.readUInt32BE(at + 4) === wanted) return [at + 8, at + 8 + bytes.readUInt32BE(at)];
  }
}

function findJpegSegment(bytes: Buffer, marker: number): Span | undefined {
  let at = 2;
  while (at + 4 <= bytes.length) {
    // Decoders skip fill and stray bytes between segments.
    if (bytes[at] !== 0xff || bytes[at + 1] === 0xff) {
      at++;
      continue;
    }
    const end = at + 2 + bytes.readUInt16BE(at + 2);
    if (bytes[at + 1] === marker) return [at + 4, end];
    if (bytes[at + 1] === JPEG_SCAN) return;
    at = end;
  }
}

function findWebpChunk(bytes: Buffer, name: string): Span | undefined {
  for (let at = 12; at + 8 <= bytes.length;) {
    const length = bytes.readUInt32LE(at + 4);
    if (bytes.toString('latin1', at, at + 4) === name) return [at + 8, at + 8 + length];
    at += 8 + length + (length % 2);
  }
}

/** Some decoders fill in what is missing, so a file that is cut off has to be caught here. */
export function isComplete(type: ImageType, bytes: Buffer): boolean {
  if (type === 'PNG') return findPngChunk(bytes, 'IEND') !== undefined;
  if (type === 'WebP') return bytes.readUInt32LE(4) + 8 <= bytes.length;
  if (type !== 'JPEG') return true;
  const scan = findJpegSegment(bytes, JPEG_SCAN);
  return scan !== undefined && bytes.includes(JPEG_END, scan[1]);
}

export function isAnimated(type: ImageType, bytes: Buffer): boolean {
  if (type === 'PNG') return findPngChunk(bytes, 'acTL') !== undefined;
  return type === 'WebP' && findWebpChunk(bytes, 'ANIM') !== undefined;
}

/** The comment that our encoders write, from any bytes at all. */
export function readComment(bytes: Buffer): string | undefined {
  const read = (span: Span | undefined) => span && bytes.toString('latin1', ...span);
  if (bytes[0] === 0xff) return read(findJpegSegment(bytes, JPEG_COMMENT));
  if (bytes[0] !== 0x89) return read(findWebpChunk(bytes, WEBP_COMMENT));
  const text = read(findPngChunk(bytes, 'tEXt'));
  return text?.startsWith(PNG_COMMENT_KEYWORD) ? text.slice(PNG_COMMENT_KEYWORD.length) : undefined;
}

/** The pieces of a chunk, left apart so that a large body is copied only once. */
export function pngChunk(name: string, ...body: Uint8Array[]): Uint8Array[] {
  const head = Buffer.alloc(8);
  head.writeUInt32BE(body.reduce((length, part) => length + part.length, 0));
  head.write(name, 4, 'latin1');
  const tail = Buffer.alloc(4);
  tail.writeUInt32BE(body.reduce((sum, part) => crc32(part, sum), crc32(name)));
  return [head, ...body, tail];
}

export function pngComment(comment: string): Uint8Array[] {
  return pngChunk('tEXt', Buffer.from(PNG_COMMENT_KEYWORD + comment, 'latin1'));
}

export function withJpegComment(jpeg: Buffer, comment: string): Buffer {
  const head = Buffer.from([0xff, JPEG_COMMENT, 0, 0]);
  head.writeUInt16BE(comment.length + 2, 2);
  // JFIF wants its own segment first.
  const at = 4 + jpeg.readUInt16BE(4);
  return Buffer.concat([jpeg.subarray(0, at), head, Buffer.from(comment, 'latin1'), jpeg.subarray(at)]);
}

function riffChunk(name: string, ...body: Uint8Array[]): Buffer {
  const length = body.reduce((sum, part) => sum + part.length, 0);
  const head = Buffer.alloc(8);
  head.write(name, 'latin1');
  head.writeUInt32LE(length, 4);
  return Buffer.concat([head, ...body, Buffer.alloc(length % 2)]);
}

export function withWebpComment(webp: Buffer, width: number, height: number, comment: string): Buffer {
  const chunks = [webp.subarray(12), riffChunk(WEBP_COMMENT, Buffer.from(comment, 'latin1'))];
  // Only the extended layout may hold further chunks.
  if (!findWebpChunk(webp, 'VP8X')) {
    const features = Buffer.alloc(10);
    features[0] = findWebpChunk(webp, 'VP8L') ? 0x10 : 0; // has alpha
    features.writeUIntLE(width - 1, 4, 3);
    features.writeUIntLE(height - 1, 7, 3);
    chunks.unshift(riffChunk('VP8X', features));
  }
  return riffChunk('RIFF', Buffer.from('WEBP'), ...chunks);
}

/** The first frame of an animated WebP as a file of its own, and its place on the canvas. */
export function firstWebpFrame(bytes: Buffer): { still: Buffer; x: number; y: number } | undefined {
  const span = findWebpChunk(bytes, 'ANMF');
  if (!span) return;
  const frame = bytes.subarray(...span);
  const features = Buffer.concat([Buffer.from([0x10, 0, 0, 0]), frame.subarray(6, 12)]);
  return {
    still: riffChunk('RIFF', Buffer.from('WEBP'), riffChunk('VP8X', features), frame.subarray(16)),
    x: frame.readUIntLE(0, 3) * 2,
    y: frame.readUIntLE(3, 3) * 2,
  };
}
