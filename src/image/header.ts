/** What a file is, told from its content before any pixels are allocated. */
import { imageSize } from 'image-size';
import { LIMITS } from '../limits';
import { isComplete } from './containers';
import { cutOff, damaged, ImageError } from './errors';

export type ImageType = 'PNG' | 'JPEG' | 'WebP' | 'GIF' | 'BMP' | 'SVG';

export interface ImageHeader {
  type: ImageType;
  /** As stored, before any orientation. 0 for an SVG whose size only its renderer can tell. */
  width: number;
  height: number;
  orientation?: number;
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

function sniff(bytes: Buffer): ImageType | undefined {
  const start = bytes.toString('latin1', 0, 12);
  if (start.startsWith('\x89PNG')) return 'PNG';
  if (start.startsWith('\xff\xd8')) return 'JPEG';
  if (start.startsWith('RIFF') && start.endsWith('WEBP')) return 'WebP';
  if (start.startsWith('GIF8')) return 'GIF';
  if (start.startsWith('BM')) return 'BMP';
  const text = bytes.toString('utf8', 0, 65_536);
  return text.trimStart().startsWith('<') && /<(\w+:)?svg[\s>]/.test(text) ? 'SVG' : undefined;
}

function notAnImage(bytes: Buffer): ImageError {
  if (bytes.length === 0) return new ImageError('empty-image', 'is empty. Export it again, or delete it.');
  if (bytes.toString('latin1', 0, 64).startsWith('version https://git-lfs')) {
    return new ImageError('lfs-pointer', 'is a Git LFS pointer, not the image. Run "git lfs pull".');
  }
  return new ImageError(
    'unknown-image',
    'is not a PNG, JPEG, WebP, GIF, BMP or SVG image. Export it as one, or exclude it with "!" in "sources".',
  );
}

export function checkSides(width: number, height: number, scale = 1): void {
  if (Math.round(Math.max(width, height) * scale) <= LIMITS.side) return;
  const scaled = scale === 1 ? ',' : `, and scale ${scale} takes it`;
  throw new ImageError(
    'image-limit',
    `is ${width}×${height}${scaled} past the limit of ${LIMITS.side} px a side. Make it smaller, or split it.`,
  );
}

export function readHeader(content: Uint8Array): ImageHeader {
  const bytes = asBuffer(content);
  const type = sniff(bytes);
  if (!type) throw notAnImage(bytes);
  let size;
  try {
    size = imageSize(bytes);
  } catch {
    if (type === 'SVG') return { type, width: 0, height: 0 };
  }
  if (size) checkSides(size.width, size.height);
  if (!isComplete(type, bytes)) throw cutOff(type);
  if (!size || !(size.width > 0 && size.height > 0)) throw damaged(type);
  const { width, height, orientation } = size;
  return { type, width, height, orientation };
}
