/** PNG over `node:zlib`, which writes files less than half the size of the WebAssembly encoder's. */
import { deflateRawSync } from 'node:zlib';
import { pngChunk, pngComment } from './containers';
import { deflatePieces } from './deflate';
import type { IndexedImage } from './palette';
import { asPicture, createPixels, words, type Picture, type Pixels } from './pixels';

export interface PngOptions {
  /** ASCII. */
  comment?: string;
  /** Favours speed, for pixels that are only passed on. */
  quick?: boolean;
  signal?: AbortSignal;
}

const SIGNATURE = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a);
const COLOUR_TYPE = { palette: 3, rgba: 6 };
const FILTER = { none: 0, up: 2 };
const BAND_BYTES = 1 << 20;
/** One row in this many is deflated both ways to choose a band's filter. */
const SAMPLE_EVERY = 16;
const HIGH_BITS = 0x80808080 | 0;

function assemble(
  { width, height }: { width: number; height: number },
  colourType: number,
  chunks: Uint8Array[],
  comment: string | undefined,
): Uint8Array {
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, colourType, 0, 0, 0]);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  const comments = comment === undefined ? [] : pngComment(comment);
  return Buffer.concat([SIGNATURE, ...pngChunk('IHDR', header), ...comments, ...chunks, ...pngChunk('IEND')]);
}

/** Writes `count` scanlines of `band` from row `first` on. Row 0 is only the row above. */
function filterRows(
  band: Pixels,
  first: number,
  count: number,
  filter: number,
  into: Uint8Array,
): Uint8Array {
  const { width } = band;
  const pixels = words(band);
  const difference = createPixels(width, 1);
  const differences = words(difference);
  const stride = width * 4 + 1;
  for (let nth = 0; nth < count; nth++) {
    const start = (first + nth) * width;
    into[nth * stride] = filter;
    if (filter === FILTER.none) {
      into.set(band.data.subarray(start * 4, (start + width) * 4), nth * stride + 1);
      continue;
    }
    for (let x = 0; x < width; x++) {
      const here = pixels[start + x];
      const above = pixels[start + x - width];
      // Subtracts four bytes at once, with no borrow between them.
      differences[x] = ((here | HIGH_BITS) - (above & ~HIGH_BITS)) ^ ((here ^ ~above) & HIGH_BITS);
    }
    into.set(difference.data, nth * stride + 1);
  }
  return into.subarray(0, count * stride);
}

/** No filter wins on flat art and Up on shaded drawings, and only deflating tells which this is. */
function chooseFilter(band: Pixels, rows: number, scratch: Uint8Array): number {
  const count = Math.min(rows, Math.max(4, Math.ceil(rows / SAMPLE_EVERY)));
  const first = 1 + ((rows - count) >> 1);
  const size = (filter: number) =>
    deflateRawSync(filterRows(band, first, count, filter, scratch), { level: 2 }).length;
  return size(FILTER.up) < size(FILTER.none) ? FILTER.up : FILTER.none;
}

export async function encodePng(image: Pixels | Picture, options: PngOptions = {}): Promise<Uint8Array> {
  const picture = asPicture(image);
  const { width, height } = picture;
  const bandRows = Math.min(height, Math.ceil(BAND_BYTES / (width * 4)));
  const band = createPixels(width, bandRows + 1);
  const fill = (index: number, buffer: Uint8Array) => {
    const top = index * bandRows;
    const rows = Math.min(bandRows, height - top);
    band.data.fill(0);
    picture.draw(band, top - 1);
    // Above the first row, PNG has zeros.
    if (top === 0) band.data.fill(0, 0, width * 4);
    return filterRows(band, 1, rows, options.quick ? FILTER.none : chooseFilter(band, rows, buffer), buffer);
  };
  const stream = await deflatePieces(Math.ceil(height / bandRows), bandRows * (width * 4 + 1), fill, {
    level: options.quick ? 1 : 6,
    signal: options.signal,
  });
  return assemble(picture, COLOUR_TYPE.rgba, pngChunk('IDAT', ...stream), options.comment);
}

export async function encodeIndexedPng(image: IndexedImage, options: PngOptions = {}): Promise<Uint8Array> {
  const { width, height, palette, indices } = image;
  const bandRows = Math.min(height, Math.ceil(BAND_BYTES / width));
  const fill = (index: number, buffer: Uint8Array) => {
    const top = index * bandRows;
    const rows = Math.min(bandRows, height - top);
    for (let nth = 0; nth < rows; nth++) {
      buffer.set(indices.subarray((top + nth) * width, (top + nth + 1) * width), nth * (width + 1) + 1);
    }
    return buffer.subarray(0, rows * (width + 1));
  };
  const stream = await deflatePieces(Math.ceil(height / bandRows), bandRows * (width + 1), fill, {
    level: 7,
    signal: options.signal,
  });
  const colours = Uint8Array.from(palette.flatMap((colour) => [colour, colour >> 8, colour >> 16]));
  const alphas = Uint8Array.from(palette, (colour) => colour >>> 24);
  const chunks = [...pngChunk('PLTE', colours), ...pngChunk('tRNS', alphas), ...pngChunk('IDAT', ...stream)];
  return assemble(image, COLOUR_TYPE.palette, chunks, options.comment);
}
