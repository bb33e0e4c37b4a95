/** The rooms that are worth trying for one page. */
import { pageArea, roomFor, roundDown, roundUp, type PageRules } from '../pageRules';
import type { Size } from '../types';
import { remainder, type Stock } from './beam/stock';

export class PageSizes {
  /** The longest side of any item. */
  readonly longest: number = 0;
  /** No narrower or lower room holds every item. */
  private readonly least: Size = { width: 0, height: 0 };

  constructor(
    readonly rules: PageRules,
    readonly stock: Stock,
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
    const side = Math.max(1, Math.sqrt(this.stock.area) + this.rules.margin);
    return side * side;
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

  /** The narrowest and the widest room that a page within `area` could have. */
  widthsWithin(area: number): [first: number, last: number] {
    const { rules, stock, least } = this;
    const { limit, margin } = rules;
    return [
      roundUp(rules, Math.max(least.width, stock.area / limit.height)),
      roundDown(rules, Math.min(limit.width, area / Math.max(1, least.height + margin) - margin)),
    ];
  }

  /** `roomAt` for each width, narrowest first. */
  within(area: number, atMost = Infinity): Size[] {
    const [first, last] = this.widthsWithin(area);
    const rooms: Size[] = [];
    for (let side = first; side <= last && rooms.length < atMost; side = roundUp(this.rules, side + 1)) {
      const room = this.roomAt(side, area);
      const previous = rooms.at(-1);
      if (room && !(previous?.width === room.width && previous.height >= room.height)) rooms.push(room);
    }
    return rooms;
  }

  /**
   * The highest room of a legal width whose page is within `area`, unless it is plainly too small. Sides are
   * cut back to sums of the items' sides, since no layout can use the rest.
   */
  roomAt(side: number, area: number): Size | undefined {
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
    const room = {
      width: side - remainder(stock.across, side),
      height: legal - remainder(stock.down, legal),
    };
    const holds =
      room.width * room.height >= stock.area &&
      room.height >= this.least.height &&
      Math.max(room.width, room.height) >= this.longest;
    return holds && this.areaAround(room) <= area ? room : undefined;
  }
}
