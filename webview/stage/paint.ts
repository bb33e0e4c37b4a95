import type { CatalogSprite } from '../../src/engine/messages';
import type { Box, Size } from '../../src/packing/types';
import { overlaps, untrimmedBox, type Page, type Scene } from '../scene';
import type { Overlay, State } from '../store';
import { percent, size } from '../wording';
import { paintAbove, paintBelow, paintFreeRegions, type Spacing } from './overlays';
import type { Surface } from './surface';
import type { TileCache } from './tiles';

export interface Picture {
  scene: Scene;
  overlays: Overlay[];
  spacing: Spacing;
  /** The largest that a page may be. */
  bin: Size;
  replay: State['replay'];
  selected?: CatalogSprite;
  hovered?: CatalogSprite;
}

/** In CSS pixels. */
const CHECK = 8;
const CAPTION = { size: 11, lift: 6 };

function whole({ width, height }: Size): Box {
  return { x: 0, y: 0, width, height };
}

function checkerboard({ context, theme, viewport }: Surface): CanvasPattern {
  const side = Math.round(CHECK * viewport.ratio);
  const tile = new OffscreenCanvas(2 * side, 2 * side).getContext('2d')!;
  tile.fillStyle = theme.colours['check-a'];
  tile.fillRect(0, 0, 2 * side, 2 * side);
  tile.fillStyle = theme.colours['check-b'];
  tile.fillRect(0, 0, side, side);
  tile.fillRect(side, side, side, side);
  return context.createPattern(tile.canvas, 'repeat')!;
}

function paintChecks(surface: Surface, page: Page, pattern: CanvasPattern, boxes: Box[]): void {
  const [x, y] = surface.place(page, whole(page));
  pattern.setTransform(new DOMMatrix([1, 0, 0, 1, x, y]));
  surface.context.fillStyle = pattern;
  for (const box of boxes) surface.context.fillRect(...surface.place(page, box));
}

function paintSprites(surface: Surface, scene: Scene, page: Page, cache: TileCache): void {
  const { context, scale } = surface;
  const level = Math.max(0, Math.floor(-Math.log2(scale)));
  const shrink = 2 ** -level;
  // Enlarged pixels stay square, except at the small odd scales where that would look ragged.
  context.imageSmoothingEnabled = scale < 2 && !Number.isInteger(scale);
  for (const { box, image } of cache.tiles(scene, page, surface.visibleOf(page), level)) {
    context.drawImage(image, 0, 0, box.width * shrink, box.height * shrink, ...surface.place(page, box));
  }
}

/** The longest caption that the page has room for. */
function paintCaption(surface: Surface, { pages }: Scene, index: number): void {
  const { context, theme, viewport } = surface;
  const page = pages[index];
  const [x, y, width] = surface.place(page, whole(page));
  const rowGap = pages.find((other) => other.y > 0)?.y ?? Infinity;
  if (page.y > 0 && (rowGap - pages[0].height) * surface.scale < 1.6 * CAPTION.size * viewport.ratio) return;

  context.font = `${CAPTION.size * viewport.ratio}px ${theme.fontFamily}`;
  context.fillStyle = theme.colours.caption;
  const facts = `${size(page)} · ${percent(page.fill)}`;
  const captions = pages.length === 1 ? [facts] : [`Page ${index + 1} · ${facts}`, facts, percent(page.fill)];
  const caption = captions.find((text) => pages.length === 1 || context.measureText(text).width <= width);
  if (caption) context.fillText(caption, x, y - CAPTION.lift * viewport.ratio);
}

function paintHighlight(
  surface: Surface,
  scene: Scene,
  sprite: CatalogSprite | undefined,
  weight: number,
): void {
  const frame = sprite && scene.frames[sprite.image];
  if (!frame) return;
  const { context, theme, hairline } = surface;
  const page = scene.pages[frame.page];
  context.setLineDash([3 * hairline, 3 * hairline]);
  surface.outline(page, [untrimmedBox(scene, frame, sprite)], theme.colours.accent, -1);
  context.setLineDash([]);
  surface.outline(page, [frame], theme.colours.halo, -weight - 1);
  surface.outline(page, [frame], theme.colours.accent, -weight);
}

/** The bin around a single page, where it is near enough to matter. */
function paintBin(surface: Surface, { pages }: Scene, bin: Size): void {
  const [page] = pages;
  if (pages.length !== 1 || (bin.width > 2 * page.width && bin.height > 2 * page.height)) return;
  const { context, theme, hairline } = surface;
  context.setLineDash([4 * hairline, 4 * hairline]);
  surface.outline(page, [whole(bin)], theme.colours.edge, -1);
  context.setLineDash([]);
}

export function paint(surface: Surface, cache: TileCache, picture: Picture): void {
  const { context, theme } = surface;
  const { scene, replay } = picture;
  context.fillStyle = theme.colours.backdrop;
  context.fillRect(0, 0, context.canvas.width, context.canvas.height);
  const pattern = checkerboard(surface);

  paintBin(surface, scene, picture.bin);

  let placedBefore = 0;
  scene.pages.forEach((page, index) => {
    const placed = Math.max(0, (replay?.step ?? Infinity) - placedBefore);
    placedBefore += page.frames.length;
    if (!overlaps(page, surface.visible)) return;
    const frames = placed < page.frames.length ? page.frames.slice(0, placed) : page.frames;
    const layers = { surface, scene, page, frames, overlays: picture.overlays, spacing: picture.spacing };
    const checks = (boxes: Box[]) => paintChecks(surface, page, pattern, boxes);

    surface.within(page, whole(page), () => {
      checks([whole(page)]);
      paintBelow(layers, checks);
      if (placed > 0) paintSprites(surface, scene, { ...page, frames }, cache);
      if (replay?.free?.page === index) paintFreeRegions(surface, page, replay.free.regions);
    });
    paintAbove(layers);
    surface.outline(page, [whole(page)], theme.colours.edge, -1);
    if (placed > 0 && placed <= page.frames.length)
      surface.outline(page, frames.slice(-1), theme.colours.accent, 2);
    paintCaption(surface, scene, index);
  });

  paintHighlight(surface, scene, picture.hovered, 1);
  paintHighlight(surface, scene, picture.selected, 2);
}
