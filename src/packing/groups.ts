/** One pass of one of the paper's variants, with each group kept on one page. */
import { BinSet } from './binSet';
import { areaOf, membersOf, smallestSideOf } from './items';
import type { Problem } from './problem';
import type { Pausing } from './run';
import type { Items, Placement } from './types';
import type { Variant } from './variants';

/** The groups whose members lie on more than one page. */
export function splitGroupsOf(
  { items, groups }: Problem,
  pages: readonly (readonly Placement[])[],
): string[] {
  if (pages.length < 2 || groups.size === 0) return [];
  const pageOf = new Int32Array(items.count);
  pages.forEach((placements, page) => placements.forEach(({ index }) => (pageOf[index] = page)));
  const isSplit = (members: number[]) => members.some((item) => pageOf[item] !== pageOf[members[0]]);
  return [...groups].filter(([, members]) => isSplit(members)).map(([name]) => name);
}

/** Divides `order` into the groups and the single items, each where its first member stands. */
export function unitsOf(groups: Iterable<number[]>, order: readonly number[]): number[][] {
  const unitOf = new Map<number, number[]>();
  for (const members of groups) {
    const unit: number[] = [];
    for (const item of members) unitOf.set(item, unit);
  }
  const units: number[][] = [];
  for (const item of order) {
    const unit = unitOf.get(item);
    if (!unit) units.push([item]);
    else if (unit.push(item) === 1) units.push(unit);
  }
  return units;
}

/** A page that takes a unit whole or not at all. */
class Page {
  private bin: BinSet;
  /** No group of this area or more is tried. */
  private room: number;
  private freeArea: number;

  constructor(
    private readonly items: Items,
    private readonly open: () => BinSet,
    private readonly smallest: number,
    area: number,
  ) {
    this.bin = open();
    this.room = Infinity;
    this.freeArea = area;
  }

  get placements(): Placement[] {
    return this.bin.contents[0] ?? [];
  }

  take(unit: number[], area: number): boolean {
    if (area > this.freeArea || (unit.length > 1 && area >= this.room)) return false;
    const before = this.placements.length;
    if (unit.every((item) => this.insert(item))) {
      this.freeArea -= area;
      return true;
    }
    if (this.placements.length === before) return false;
    // The families cannot undo, so the page is filled again. The fuller it is, the rarer that has to be.
    const earlier = membersOf(this.placements.slice(0, before));
    this.bin = this.open();
    for (const item of earlier) this.insert(item);
    this.room = area * Math.max(0.5, 1 - before / 2000);
    return false;
  }

  private insert(item: number): boolean {
    const { width, height, turnable } = this.items;
    return this.bin.insert(item, width[item], height[item], turnable[item] === 1, this.smallest) >= 0;
  }
}

/** A group goes to the first page that holds all of it. One that no page holds is placed item by item. */
export function* runWithGroups(
  problem: Problem,
  order: readonly number[],
  variant: Variant,
): Pausing<Placement[][]> {
  const { items, rules, groups } = problem;
  const open = () => new BinSet(variant.heuristic, rules.limit, 'bff', 1);
  const smallest = smallestSideOf(items, order);
  const pages: Page[] = [];

  function place(unit: number[], area: number): boolean {
    const candidates = variant.binChoice === 'bnf' ? pages.slice(-1) : pages;
    if (candidates.some((page) => page.take(unit, area))) return true;
    const page = new Page(items, open, smallest, rules.limit.width * rules.limit.height);
    return page.take(unit, area) && pages.push(page) > 0;
  }

  const queue = unitsOf(groups.values(), order).map((unit) => ({ unit, area: areaOf(items, unit) }));
  if (variant.sort !== 'none') {
    // Groups go largest first, each before the first single item that is smaller.
    const several = queue.filter(({ unit }) => unit.length > 1).sort((a, b) => a.area - b.area);
    for (const single of queue.splice(0).filter(({ unit }) => unit.length === 1)) {
      while ((several.at(-1)?.area ?? 0) >= single.area) queue.push(...several.splice(-1));
      queue.push(single);
    }
    for (const group of several.reverse()) queue.push(group);
  }
  for (const [i, { unit, area }] of queue.entries()) {
    if (i % 64 === 63) yield;
    if (!place(unit, area)) for (const item of unit) place([item], areaOf(items, [item]));
  }
  return pages.map((page) => page.placements);
}
