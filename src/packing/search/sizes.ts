/** The rooms that are worth trying for one page. */
import { pageArea, roomFor, roundDown, roundUp, type PageRules } from '../pageRules';
import type { Size } from '../types';
import type { Stock } from './stock';

/** Where there are more widths than this, only some are listed. */
const MOST_WIDTHS = 4096;

export class PageSizes {
  /** The longest side of any item. */
  readonly longest: number = 0;
  /** The least width and height that hold each item, and the greatest of their short sides. */
  private readonly least: Size = { width: 0, height: 0 };

  constructor(
    private readonly rules: PageRules,
    private readonly stock: Stock,
  ) {
    const { least } = this;
    for (const { width, height, turnable } of stock.kinds) {
      this.longest = Math.max(this.longest, width, height);
      least.width = Math.max(least.width, turnable ? Math.min(width, height) : width);
      least.height = Math.max(least.height, turnable ? Math.min(width, height) : height);
    }
  }

  /** The area of the page around a layout of this extent. */
  areaAround(extent: Size): number {
    return pageArea(this.rules, roomFor(this.rules, extent, this.longest));
  }

  /** About the area of a page without waste. */
  floorArea(): number {
    const side = Math.sqrt(this.stock.area);
    return pageArea(this.rules, { width: side, height: side });
  }

  /** No page is smaller than this. */
  leastArea(): number {
    let low = 0;
    let high = pageArea(this.rules, this.rules.limit);
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      if (this.within(middle, 1).length > 0) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  /**
   * For each width, narrowest first, the highest room whose page is within `area`, unless it is plainly too
   * small. Sides are cut back to sums of the items' sides, since no layout can use the rest.
   */
  within(area: number, atMost = Infinity): Size[] {
    const { rules, stock, least } = this;
    const { limit, margin } = rules;
    const first = roundUp(rules, Math.max(least.width, stock.area / limit.height));
    const last = Math.min(limit.width, area / Math.max(1, least.height + margin) - margin);
    const stride = Math.max(1, Math.ceil((last - first) / MOST_WIDTHS));
    const rooms: Size[] = [];
    for (let side = first; side <= last && rooms.length < atMost; side = roundUp(rules, side + stride)) {
      const room = this.highestAt(side, area);
      const previous = rooms.at(-1);
      if (!room || (previous?.width === room.width && previous.height >= room.height)) continue;
      rooms.push(room);
    }
    return rooms;
  }

  private highestAt(side: number, area: number): Size | undefined {
    const { rules } = this;
    const { limit, margin } = rules;
    const highest = Math.min(limit.height, area / (side + margin) - margin);
    const byAspect = rules.square ? side : (side + margin) * rules.maxAspect - margin;
    return (
      this.usable(side, highest, area) ??
      (byAspect < highest
        ? this.usable(side, Math.min(highest, Math.max(byAspect, roundUp(rules, this.longest))), area)
        : undefined)
    );
  }

  private usable(side: number, height: number, area: number): Size | undefined {
    const { stock } = this;
    const legal = Math.max(0, roundDown(this.rules, height));
    const room = { width: side - stock.across.of(side), height: legal - stock.down.of(legal) };
    const holds =
      room.width * room.height >= stock.area &&
      room.height >= this.least.height &&
      Math.max(room.width, room.height) >= this.longest;
    return holds && this.areaAround(room) <= area ? room : undefined;
  }
}
