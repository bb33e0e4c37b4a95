import { decodeBmp } from './bmp';
import { jpegDecoder, webpDecoder, type DecodedData } from './codecs';
import { firstWebpFrame, isAnimated } from './containers';
import { decodePng } from './decodePng';
import { damaged, ImageError, isOutOfMemory } from './errors';
import { decodeGif } from './gif';
import { asBuffer, readHeader, type ImageHeader } from './header';
import { blit, createPixels, orient, type Pixels } from './pixels';
import { drawSvg } from './svg';

export interface Decoded {
  pixels: Pixels;
  /** The file has further frames, which were left out. */
  animated: boolean;
}

function fromImageData(result: DecodedData | null): Pixels {
  if (!result) throw new Error('The decoder gave no image.');
  const { width, height, data } = result;
  return { width, height, data: new Uint8Array(data.buffer, data.byteOffset, data.length) };
}

async function decodeWebp(bytes: Buffer, { width, height }: ImageHeader): Promise<Pixels> {
  const frame = firstWebpFrame(bytes);
  if (frame) readHeader(frame.still);
  const pixels = fromImageData((await webpDecoder()).decode(frame?.still ?? bytes));
  if (!frame) return pixels;
  const canvas = createPixels(width, height);
  blit(pixels, canvas, frame.x, frame.y);
  return canvas;
}

async function decodeAs(header: ImageHeader, bytes: Buffer): Promise<Decoded> {
  const animated = isAnimated(header.type, bytes);
  switch (header.type) {
    case 'PNG':
      return { pixels: await decodePng(bytes), animated };
    case 'JPEG': {
      const stored = fromImageData((await jpegDecoder()).decode(bytes, false));
      const { orientation = 1 } = header;
      return { pixels: orientation > 1 ? orient(stored, orientation) : stored, animated };
    }
    case 'WebP':
      return { pixels: await decodeWebp(bytes, header), animated };
    case 'GIF':
      return decodeGif(bytes);
    case 'BMP':
      return { pixels: decodeBmp(bytes), animated };
    case 'SVG':
      return { pixels: await drawSvg(bytes, 1), animated };
  }
}

/** The first frame, upright, with no gamma or profile applied. Throws `ImageError`. */
export async function decode(bytes: Uint8Array, header = readHeader(bytes)): Promise<Decoded> {
  try {
    return await decodeAs(header, asBuffer(bytes));
  } catch (error) {
    // A system error is about this machine, not about the image.
    const isSystemError = isOutOfMemory(error) || (error instanceof Error && 'syscall' in error);
    throw error instanceof ImageError || isSystemError ? error : damaged(header.type);
  }
}

export async function decodeImage(bytes: Uint8Array): Promise<Pixels> {
  return (await decode(bytes)).pixels;
}
