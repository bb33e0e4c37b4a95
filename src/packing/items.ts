import type { Items, Placement, Size } from './types';

export function allOf(items: Items): number[] {
  const all: number[] = [];
  for (let item = 0; item < items.count; item++) all.push(item);
  return all;
}

export function areaOf(items: Items, members: readonly number[]): number {
  let area = 0;
  for (let i = 0; i < members.length; i++) area += items.width[members[i]] * items.height[members[i]];
  return area;
}

export function shortSideOf(items: Items, item: number): number {
  return Math.min(items.width[item], items.height[item]);
}

export function smallestSideOf(items: Items, members: readonly number[]): number {
  return members.reduce((least, item) => Math.min(least, shortSideOf(items, item)), 2 ** 30 - 1);
}

export function longestSideOf(items: Items, members: readonly number[]): number {
  return members.reduce((most, item) => Math.max(most, items.width[item], items.height[item]), 0);
}

export function placedWidth(items: Items, { index, rotated }: Placement): number {
  return rotated ? items.height[index] : items.width[index];
}

export function placedHeight(items: Items, { index, rotated }: Placement): number {
  return rotated ? items.width[index] : items.height[index];
}

/** How far the placements reach from the origin. */
export function extentOf(items: Items, placements: readonly Placement[]): Size {
  let width = 0;
  let height = 0;
  for (const placement of placements) {
    width = Math.max(width, placement.x + placedWidth(items, placement));
    height = Math.max(height, placement.y + placedHeight(items, placement));
  }
  return { width, height };
}

export function membersOf(placements: readonly Placement[]): number[] {
  return placements.map(({ index }) => index);
}

/** Sorts the members into lists that share a key, in order of first appearance. */
export function bunchBy(members: readonly number[], keyOf: (item: number) => number): number[][] {
  const bunches = new Map<number, number[]>();
  for (const item of members) {
    const key = keyOf(item);
    const bunch = bunches.get(key);
    if (bunch) bunch.push(item);
    else bunches.set(key, [item]);
  }
  return [...bunches.values()];
}

/** Equal for items that are alike. Sides are below 2²⁶; below 2¹⁴, the key is a small integer, quick to hash. */
export function sizeKey(width: number, height: number, turnable: number): number {
  const isSmall = (width | height) < 2 ** 14;
  return isSmall ? (height << 15) | (width << 1) | turnable : -((height * 2 ** 26 + width) * 2 + turnable);
}

/** How many different items there are. */
export function countKinds(items: Items): number {
  const { width, height, turnable } = items;
  return new Set(allOf(items).map((i) => sizeKey(width[i], height[i], turnable[i]))).size;
}
