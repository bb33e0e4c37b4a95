import type { Layout, Placement, Rect } from '../packing/types';

/**
 * Deals the places of interchangeable rectangles out in reading order. Sprites with neighbouring names tend
 * to look alike, and deflate sees only a few rows back, so side by side they make the page's file smaller.
 */
export function inReadingOrder(layout: Layout, rects: readonly Rect[]): Layout {
  const bins = layout.bins.map((bin) => {
    const placements = bin.placements.map((placement) => ({ ...placement }));
    const alike = new Map<string, Placement[]>();
    for (const placement of placements) {
      const { width, height, rotate, extrude } = rects[placement.index];
      const key = `${width} ${height} ${rotate} ${extrude}`;
      if (!alike.get(key)?.push(placement)) alike.set(key, [placement]);
    }
    for (const places of alike.values()) {
      const indices = places.map(({ index }) => index).sort((a, b) => a - b);
      places.sort((a, b) => a.y - b.y || a.x - b.x).forEach((place, nth) => (place.index = indices[nth]));
    }
    return { ...bin, placements };
  });
  return { ...layout, bins };
}
