/** Section 3.2 of the paper. */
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
  const keyed = members.map((item) => {
    const short = Math.min(items.width[item], items.height[item]);
    const long = Math.max(items.width[item], items.height[item]);
    return { item, key: keyOf(short, long), short, long };
  });
  keyed.sort((a, b) => sign * (a.key - b.key || a.short - b.short || a.long - b.long));
  return keyed.map(({ item }) => item);
}
