/** `keepLayout`: what has a legal place stays there, and the rest goes into the free space. */
import { shortSideLeft, type FitRule } from '../families/fitRules';
import { MaxRects } from '../families/maxRects';
import { Spot } from '../families/packer';
import { unitsOf } from '../groups';
import { allOf, placedHeight, placedWidth, smallestSideOf } from '../items';
import { MAX_SIDE } from '../options';
import { pageArea, roomFor } from '../pageRules';
import type { Problem } from '../problem';
import type { Pausing } from '../run';
import { sortItems } from '../sorts';
import type { KeptLayout, Placement, Size } from '../types';

/** A page that grows when it must. */
export class KeptPage {
  readonly placements: Placement[] = [];
  room: Size;
  private space: MaxRects;

  constructor(
    private readonly problem: Problem,
    page: Size | undefined,
    private readonly smallest: number,
  ) {
    const { rules } = problem;
    const side = (given: number | undefined, most: number) =>
      Number.isInteger(given) ? Math.min(most, Math.max(1, given as number) - rules.margin) : 0;
    const room = {
      width: side(page?.width, rules.limit.width),
      height: side(page?.height, rules.limit.height),
    };
    // The page has the shape that an earlier search allowed it.
    this.room = roomFor(rules, room, Math.max(room.width, room.height));
    this.space = this.emptySpace();
  }

  /** Returns whether the place was free. */
  keep(placement: Placement): boolean {
    const { items } = this.problem;
    const isFree = this.space.isFree(
      placement.x,
      placement.y,
      placedWidth(items, placement),
      placedHeight(items, placement),
    );
    if (isFree) this.put(placement);
    return isFree;
  }

  /** The spot that grows the page least. Its primary score is the area that it adds. */
  find(item: number): Spot {
    const { width, height, turnable } = this.problem.items;
    const spot = new Spot();
    this.space.find(width[item], height[item], turnable[item] === 1, spot);
    return spot;
  }

  /** Takes all of the items or none. */
  take(unit: number[]): boolean {
    const { room, placements } = this;
    const before = placements.length;
    for (const index of unit) {
      const { found, x, y, turned } = this.find(index);
      if (!found) break;
      this.put({ index, x, y, rotated: turned });
    }
    if (placements.length === before + unit.length) return true;
    if (placements.length > before) {
      this.space = this.emptySpace();
      for (const placement of placements.splice(0).slice(0, before)) this.put(placement);
      this.room = room;
    }
    return false;
  }

  private put(placement: Placement): void {
    const width = placedWidth(this.problem.items, placement);
    const height = placedHeight(this.problem.items, placement);
    this.space.place(width, height, placement, this.smallest);
    this.placements.push(placement);
    this.room = this.grownTo(placement.x + width, placement.y + height, Math.max(width, height));
  }

  private grownTo(right: number, bottom: number, longest: number): Size {
    const { width, height } = this.room;
    if (right <= width && bottom <= height) return this.room;
    const used = { width: Math.max(width, right), height: Math.max(height, bottom) };
    // A page that gets no longer gets no further from a legal shape.
    return roomFor(this.problem.rules, used, Math.max(longest, width, height));
  }

  private emptySpace(): MaxRects {
    const { rules } = this.problem;
    const leastGrowth: FitRule = {
      primary: (_fw, _fh, w, h, x, y) =>
        pageArea(rules, this.grownTo(x + w, y + h, Math.max(w, h))) - pageArea(rules, this.room),
      secondary: shortSideLeft,
    };
    return new MaxRects(rules.limit.width, rules.limit.height, leastGrowth);
  }
}

/** The items with a place that the options allow, from the top down. Overlaps are not checked here. */
function allowedPlaces(
  { items, inset, options }: Problem,
  kept: KeptLayout,
): (Placement & { bin: number })[] {
  const places = allOf(items)
    .flatMap((index) => {
      const place = kept.places[index];
      if (!place || !kept.bins[place.bin]) return [];
      const { bin, rotated } = place;
      const x = place.x - inset[index];
      const y = place.y - inset[index];
      const isAllowed =
        [bin, x, y].every((value) => Number.isInteger(value) && value >= 0 && value <= MAX_SIDE) &&
        (rotated === false || (rotated === true && items.turnable[index] === 1));
      return isAllowed ? [{ index, bin, x, y, rotated }] : [];
    })
    .sort((a, b) => a.y - b.y || a.x - b.x);
  // A grid whose cells have changed size starts afresh, in order.
  const isOnGrid = ({ x, y }: Placement) => x % items.width[0] === 0 && y % items.height[0] === 0;
  return options.heuristic === 'grid' && !places.every(isOnGrid) ? [] : places;
}

/** Returns the pages that hold something, and the items that need new pages. */
export function* keepPlaces(
  problem: Problem,
  kept: KeptLayout,
): Pausing<{ pages: KeptPage[]; rest: number[] }> {
  const { items, groups, options } = problem;
  const members = allOf(items);
  const smallest = smallestSideOf(items, members);
  const pages: KeptPage[] = [];
  const pageOf = new Map<number, KeptPage>();
  for (const [i, { bin, ...placement }] of allowedPlaces(problem, kept).entries()) {
    if (i % 1024 === 1023) yield;
    pages[bin] ??= new KeptPage(problem, kept.bins[bin], smallest);
    if (pages[bin].keep(placement)) pageOf.set(placement.index, pages[bin]);
  }
  const held = pages.filter((page) => page.placements.length > 0);

  const rest: number[] = [];
  const order = sortItems(items, members, options.heuristic === 'grid' ? 'none' : 'descss');
  let placed = 0;
  for (const unit of unitsOf(groups.values(), order)) {
    const fresh = unit.filter((item) => !pageOf.has(item));
    if (fresh.length === 0) continue;
    if (++placed % 32 === 0) yield;
    const homes = new Set(unit.flatMap((item) => pageOf.get(item) ?? []));
    const byGrowth = held
      .map((page) => ({ page, spot: page.find(fresh[0]) }))
      .filter(({ spot }) => spot.found)
      .sort((a, b) => a.spot.primary - b.spot.primary)
      .map(({ page }) => page);
    if (![...new Set([...homes, ...byGrowth])].some((page) => page.take(fresh)))
      for (const item of fresh) rest.push(item);
  }
  return { pages: held, rest: rest.sort((a, b) => a - b) };
}
