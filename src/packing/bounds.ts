/** The fewest pages that any layout needs. */
import { areaOf, bunchBy, sizeKey } from './items';
import type { Items, Size } from './types';

/**
 * A dual feasible function: it maps a side to a share of the room's side such that sides that fit together
 * still do. Items that are measured by two such functions cannot fill more than one room each.
 */
type Measure = (side: number) => number;

/** Roughly how many products of two measures and a size to compute. */
const BUDGET = 600_000;

/** After Fekete and Schepers, and Carlier, Clautiaux and Moukrim. */
function measuresFor(length: number, sides: number[], most: number): Measure[] {
  const measures: Measure[] = [(side) => side / length];
  for (let k = 1; k <= 4; k++) {
    measures.push((side) =>
      ((k + 1) * side) % length === 0 ? side / length : Math.floor(((k + 1) * side) / length) / k,
    );
  }
  const small = [...new Set(sides.map((side) => Math.min(side, length - side + 1)))].filter(
    (side) => side > 0 && 2 * side <= length,
  );
  const stride = Math.ceil((2 * small.length) / Math.max(1, most - measures.length));
  for (const least of small.sort((a, b) => a - b).filter((_, i) => i % stride === 0)) {
    // Sides under `least` count for nothing, and those that leave less than it count for all.
    measures.push((side) => (side > length - least ? 1 : side < least ? 0 : side / length));
    const fit = Math.floor(length / least);
    measures.push((side) =>
      2 * side === length
        ? 0.5
        : 2 * side > length
          ? 1 - Math.floor((length - side) / least) / fit
          : Math.floor(side / least) / fit,
    );
  }
  return measures;
}

export function pagesByArea(items: Items, members: readonly number[], room: Size): number {
  return Math.ceil(areaOf(items, members) / (room.width * room.height));
}

/** At least `pagesByArea`, and more where large items cannot share pages. */
export function leastPages(items: Items, members: readonly number[], room: Size): number {
  const { width, height, turnable } = items;
  const kinds = bunchBy(members, (item) => sizeKey(width[item], height[item], turnable[item]));
  const widths = kinds.map(([item]) => width[item]);
  const heights = kinds.map(([item]) => height[item]);
  const most = Math.sqrt(BUDGET / Math.max(1, kinds.length));
  const isSquare = room.width === room.height;
  const tables = (length: number) =>
    measuresFor(length, [...widths, ...heights], most).map((measure) =>
      [widths, heights].map((sides) =>
        Float64Array.from(sides, (side) => (side > length ? NaN : measure(side))),
      ),
    );
  const across = tables(room.width);
  const down = isSquare ? across : tables(room.height);

  let best = 0;
  for (const [acrossWidth, acrossHeight] of across) {
    for (const [downWidth, downHeight] of down) {
      let sum = 0;
      let mirrored = 0;
      for (let k = 0; k < kinds.length; k++) {
        const upright = acrossWidth[k] * downHeight[k];
        const turned = acrossHeight[k] * downWidth[k];
        // NaN, for a way that does not fit, loses every comparison.
        const takesTurned = turnable[kinds[k][0]] === 1 && (turned < upright || Number.isNaN(upright));
        sum += kinds[k].length * (takesTurned ? turned : upright);
        mirrored += kinds[k].length * (upright + turned);
      }
      // A layout and its mirror image in the diagonal hold each item both ways.
      best = Math.max(best, sum, isSquare ? mirrored / 2 : 0);
    }
  }
  return Math.max(Math.ceil(best - 1e-6), pagesByArea(items, members, room));
}
