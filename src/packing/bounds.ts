/** What no layout can beat. */
import { areaOf } from './items';
import type { Items, Size } from './types';

/** The fewest rooms that could hold the members. */
export function leastPages(items: Items, members: readonly number[], room: Size): number {
  return Math.ceil(areaOf(items, members) / (room.width * room.height));
}
