import { jpegEncoder, webpEncoder } from './codecs';
import { withJpegComment, withWebpComment } from './containers';
import { encodeIndexedPng, encodePng } from './encodePng';
import { ImageError } from './errors';
import { toIndexed } from './palette';
import { drawWhole, type Picture, type Pixels } from './pixels';

export const PAGE_EXTENSIONS = { png: 'png', png8: 'png', webp: 'webp', jpeg: 'jpg' } as const;

export interface Encoding {
  image: keyof typeof PAGE_EXTENSIONS;
  quality: number | undefined;
  /** `#rrggbb`. */
  background: string;
  premultiplied: boolean;
}

export interface Encoded {
  bytes: Uint8Array;
  /** A palette could not hold every colour. */
  reduced?: boolean;
}

const DEFAULT_JPEG_QUALITY = 90;

function flatten({ data }: Pixels, { background, premultiplied }: Encoding): void {
  const behind = Buffer.from(background.slice(1), 'hex');
  for (let at = 0; at < data.length; at += 4) {
    const alpha = data[at + 3];
    if (alpha === 255) continue;
    for (let channel = 0; channel < 3; channel++) {
      const front = data[at + channel] * (premultiplied ? 255 : alpha);
      data[at + channel] = Math.round((front + behind[channel] * (255 - alpha)) / 255);
    }
    data[at + 3] = 255;
  }
}

/** The WebAssembly encoders fail without a reason, and in practice only by size. */
function withinEncoderLimits(
  type: string,
  { width, height }: Pixels,
  encode: () => Uint8Array | null,
): Buffer {
  let bytes;
  try {
    bytes = encode();
  } catch {
    bytes = null;
  }
  if (bytes) return Buffer.from(bytes);
  const remedy = 'Lower "binWidth" and "binHeight", or use "png".';
  throw new ImageError('image-limit', `would be ${width}×${height}, too large for ${type}. ${remedy}`);
}

async function encodeJpeg(page: Pixels, encoding: Encoding): Promise<Buffer> {
  flatten(page, encoding);
  const [codec, { defaultOptions }] = await Promise.all([jpegEncoder(), import('@jsquash/jpeg/meta.js')]);
  const quality = encoding.quality ?? DEFAULT_JPEG_QUALITY;
  // Baseline loads in every engine, and full chroma keeps a neighbour's colour out of a frame.
  const options = {
    ...defaultOptions,
    quality,
    progressive: false,
    auto_subsample: false,
    chroma_subsample: 1,
  };
  return withinEncoderLimits('JPEG', page, () => codec.encode(page.data, page.width, page.height, options));
}

async function encodeWebp(page: Pixels, { quality }: Encoding): Promise<Buffer> {
  const [codec, { defaultOptions }] = await Promise.all([webpEncoder(), import('@jsquash/webp/meta.js')]);
  // `exact` keeps the colour of clear pixels, which the alpha mode has already decided.
  const options = { ...defaultOptions, exact: 1, ...(quality ? { quality } : { lossless: 1, quality: 40 }) };
  return withinEncoderLimits('WebP', page, () => codec.encode(page.data, page.width, page.height, options));
}

/** `comment` is ASCII. Throws `ImageError`. */
export async function encodePage(
  page: Picture,
  encoding: Encoding,
  comment: string,
  signal?: AbortSignal,
): Promise<Encoded> {
  switch (encoding.image) {
    case 'png':
      return { bytes: await encodePng(page, { comment, signal }) };
    case 'png8': {
      const indexed = await toIndexed(drawWhole(page));
      return { bytes: await encodeIndexedPng(indexed, { comment, signal }), reduced: !indexed.exact };
    }
    case 'webp':
      return {
        bytes: withWebpComment(await encodeWebp(drawWhole(page), encoding), page.width, page.height, comment),
      };
    case 'jpeg':
      return { bytes: withJpegComment(await encodeJpeg(drawWhole(page), encoding), comment) };
  }
}
