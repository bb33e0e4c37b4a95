/** From a file's bytes to the pixels that go on a page: decode, read guides, scale, trim, treat alpha. */
import { hash } from 'node:crypto';
import { ALPHA_MODES, type AlphaMode } from './alpha';
import { decode } from './decode';
import { asBuffer, checkSides, readHeader } from './header';
import { readNinePatch, type Guides } from './ninePatch';
import { createPixels, type Pixels } from './pixels';
import { scaledLength, scaleKeepingColour, scaleNearest, scaleSmooth } from './scale';
import { drawSvg, undrawnParts } from './svg';
import { contentArea, cropInPlace } from './trim';

export interface Treatment {
  ninePatch: boolean;
  scales: number[];
  scaleFilter: 'smooth' | 'nearest';
  trim: boolean;
  trimThreshold: number;
  alpha: AlphaMode;
}

/** A sprite at one scale. */
export interface Cutout {
  /** Trimmed and upright. */
  pixels: Pixels;
  /** A digest of `pixels`. */
  key: string;
  offsetX: number;
  offsetY: number;
  sourceWidth: number;
  sourceHeight: number;
}

export interface PreparedImage {
  /** At scale 1, untrimmed, without a nine-patch's border. */
  width: number;
  height: number;
  /** One for each scale. */
  cutouts: Cutout[];
  guides?: Guides;
  /** Each message follows the file's name. */
  remarks: { severity: 'warning' | 'note'; code: string; message: string }[];
}

function resize(source: Pixels, scale: number, { scaleFilter, alpha }: Treatment): Pixels {
  checkSides(source.width, source.height, scale);
  const smooth = alpha === 'keep' ? scaleKeepingColour : scaleSmooth;
  const filter = scaleFilter === 'nearest' ? scaleNearest : smooth;
  return filter(source, scaledLength(source.width, scale), scaledLength(source.height, scale));
}

/** Uses up `image`. */
function cutOut(image: Pixels, { trim, trimThreshold, alpha }: Treatment): Cutout {
  const area = trim ? contentArea(image, trimThreshold, alpha === 'keep') : { ...image, x: 0, y: 0 };
  const pixels = area ? cropInPlace(image, area) : createPixels(1, 1);
  ALPHA_MODES[alpha](pixels);
  return {
    pixels,
    key: `${pixels.width}:${hash('sha1', pixels.data, 'base64url')}`,
    offsetX: area?.x ?? 0,
    offsetY: area?.y ?? 0,
    sourceWidth: image.width,
    sourceHeight: image.height,
  };
}

/** Throws `ImageError`. */
export async function prepareImage(bytes: Uint8Array, treatment: Treatment): Promise<PreparedImage> {
  const header = readHeader(bytes);
  const isDrawing = header.type === 'SVG';
  const decoded = await decode(bytes, header);
  const patch = treatment.ninePatch ? readNinePatch(decoded.pixels) : undefined;
  const source = patch?.pixels ?? decoded.pixels;

  const scaled: Pixels[] = [];
  for (const scale of treatment.scales) {
    if (scale === 1) scaled.push(source);
    else scaled.push(isDrawing && !patch ? await drawSvg(bytes, scale) : resize(source, scale, treatment));
  }

  const remarks: PreparedImage['remarks'] = [];
  const undrawn = isDrawing && undrawnParts(asBuffer(bytes));
  if (undrawn) remarks.push({ severity: 'warning', code: 'undrawn-svg', message: undrawn });
  if (decoded.animated) {
    const message =
      'is animated; only its first frame is packed. Export numbered frames to get an animation.';
    remarks.push({ severity: 'note', code: 'first-frame', message });
  }
  if (patch?.guides.joined) {
    const message =
      'has several stretching ranges on one side; they are joined, as a nine-slice has only one.';
    remarks.push({ severity: 'warning', code: 'joined-guides', message });
  }
  const { width, height } = source;
  return {
    width,
    height,
    cutouts: scaled.map((image) => cutOut(image, treatment)),
    guides: patch?.guides,
    remarks,
  };
}
