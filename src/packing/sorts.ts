/** Section 3.2 of the paper. */
import { bunchBy, sizeKey } from './items';
import type { Items } from './types';
import type { Sort, SORT_KEYS } from './variants';

type SortKey = (typeof SORT_KEYS)[number];

const KEYS: Record<SortKey, (short: number, long: number) => number> = {
  a: (short, long) => short * long,
  ss: (short) => short,
  ls: (_short, long) => long,
  perim: (short, long) => short + long,
  diff: (short, long) => long - short,
  ratio: (short, long) => short / long,
};

/** Ties go by the short side and then the long one, in the sort's direction, and then keep their order. */
export function sortItems(items: Items, members: readonly number[], sort: Sort): readonly number[] {
  if (sort === 'none' || sort === 'global') return members;
  const sign = sort.startsWith('desc') ? -1 : 1;
  const keyOf = KEYS[sort.replace(/^(asc|desc)/, '') as SortKey];
  const shortOf = (item: number) => Math.min(items.width[item], items.height[item]);
  const longOf = (item: number) => Math.max(items.width[item], items.height[item]);
  // Large inputs have far fewer sizes than items.
  const sizes = bunchBy(members, (item) => sizeKey(shortOf(item), longOf(item), 0)).map((alike) => {
    const short = shortOf(alike[0]);
    const long = longOf(alike[0]);
    return { alike, key: keyOf(short, long), short, long };
  });
  sizes.sort((a, b) => sign * (a.key - b.key || a.short - b.short || a.long - b.long));
  const order: number[] = [];
  for (const { alike } of sizes) for (const item of alike) order.push(item);
  return order;
}
