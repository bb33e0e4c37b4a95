/**
 * Pages, composed once and kept as tiles at each power-of-two scale in use. Panning and zooming
 * draw a few tiles, however many sprites there are.
 */
import type { Box } from '../../src/packing/types';
import { pixelsOf, type Pixels } from '../pixels';
import { grown, overlaps, type Frame, type Page, type Scene } from '../scene';

/** In page pixels. Most pages are one tile, and none passes a browser's limit for a canvas. */
const TILE = 4096;
/** 256 MB as RGBA. */
const BUDGET_PIXELS = 2 ** 26;
const MISSING_COLOUR = '#8884';

type Context = OffscreenCanvasRenderingContext2D;

export interface Tile {
  /** The part of the page that the image covers. */
  box: Box;
  image: OffscreenCanvas;
}

function createContext(width: number, height: number): Context {
  return new OffscreenCanvas(width, height).getContext('2d')!;
}

/** Draws upright at the origin, with the edge pixels repeated outwards. */
function drawExtruded(context: Context, { sheet, x, y, width, height }: Pixels, extrude: number): void {
  const spans = (from: number, length: number) => [
    { from, fromLength: length, to: 0, length },
    { from, fromLength: 1, to: -extrude, length: extrude },
    { from: from + length - 1, fromLength: 1, to: length, length: extrude },
  ];
  const parts = extrude > 0 ? 3 : 1;
  for (const column of spans(x, width).slice(0, parts)) {
    for (const row of spans(y, height).slice(0, parts)) {
      // prettier-ignore
      context.drawImage(sheet, column.from, row.from, column.fromLength, row.fromLength,
        column.to, row.to, column.length, row.length);
    }
  }
}

function compose({ catalog, layout }: Scene, frames: Frame[], box: Box, scale: number): OffscreenCanvas {
  const context = createContext(Math.ceil(box.width * scale), Math.ceil(box.height * scale));
  context.imageSmoothingEnabled = scale < 1;
  context.fillStyle = MISSING_COLOUR;
  for (const frame of frames) {
    const { key, extrude, width, height } = catalog.images[frame.image];
    if (!overlaps(grown(frame, extrude), box)) continue;
    const x = (frame.x - box.x) * scale;
    const y = (frame.y - box.y) * scale;
    if (!frame.rotated) context.setTransform(scale, 0, 0, scale, x, y);
    else if (layout.rotation === 'cw') context.setTransform(0, scale, -scale, 0, x + frame.width * scale, y);
    else context.setTransform(0, -scale, scale, 0, x, y + frame.height * scale);
    const pixels = pixelsOf(key);
    if (pixels) drawExtruded(context, pixels, extrude);
    else context.fillRect(0, 0, width, height);
  }
  return context.canvas;
}

/** A step of a half averages every pixel, where a larger one would skip most. */
function halved(image: OffscreenCanvas): OffscreenCanvas {
  const context = createContext(Math.ceil(image.width / 2), Math.ceil(image.height / 2));
  context.drawImage(image, 0, 0, image.width / 2, image.height / 2);
  return context.canvas;
}

interface Entry {
  image: OffscreenCanvas;
  /** How many of the page's frames it shows: all, except in a replay. */
  placed: number;
}

const area = ({ image }: Entry) => image.width * image.height;

export class TileCache {
  private readonly entries = new Map<string, Entry>();
  private pixels = 0;
  private source?: { scene: Scene; pixelsVersion: number };

  use(scene: Scene, pixelsVersion: number): void {
    if (this.source?.scene === scene && this.source.pixelsVersion === pixelsVersion) return;
    this.source = { scene, pixelsVersion };
    this.shrinkTo(0);
  }

  /** The tiles that meet `visible`, halved `level` times. Each is good until the next is asked for. */
  *tiles(scene: Scene, page: Page, visible: Box, level: number): Generator<Tile> {
    for (let y = 0; y < page.height; y += TILE) {
      for (let x = 0; x < page.width; x += TILE) {
        const box = { x, y, width: Math.min(TILE, page.width - x), height: Math.min(TILE, page.height - y) };
        if (overlaps(box, visible)) yield { box, image: this.image(scene, page, box, level) };
      }
    }
  }

  private image(scene: Scene, page: Page, box: Box, level: number): OffscreenCanvas {
    const key = `${page.x + box.x} ${page.y + box.y} ${level}`;
    const placed = page.frames.length;
    const known = this.entries.get(key);
    if (known?.placed === placed) return known.image;

    this.drop(key);
    const image =
      level <= 1
        ? compose(scene, page.frames, box, 2 ** -level)
        : halved(this.image(scene, page, box, level - 1));
    this.shrinkTo(BUDGET_PIXELS);
    this.entries.set(key, { image, placed });
    this.pixels += image.width * image.height;
    return image;
  }

  /** Large tiles go first, the oldest of equals: small ones cost little to keep and as much to make again. */
  private shrinkTo(budget: number): void {
    if (this.pixels <= budget) return;
    for (const [key] of [...this.entries].sort((a, b) => area(b[1]) - area(a[1]))) {
      if (this.pixels > budget) this.drop(key);
    }
  }

  private drop(key: string): void {
    const entry = this.entries.get(key);
    if (!entry) return;
    this.entries.delete(key);
    this.pixels -= area(entry);
    // Frees its memory now rather than at the next collection.
    entry.image.width = entry.image.height = 0;
  }
}
