import { roundUp } from '../pageRules';
import type { Random } from '../random';
import type { Size } from '../types';
import type { Meter } from './meter';
import type { PageSizes } from './sizes';

/** Widths drawn in vain before all are listed. */
const DRAWS = 40;

const AMBITION = { least: 0.06, most: 0.35, afterSuccess: 1.6, afterFailure: 0.85 };

/** Picks rooms for ever smaller pages: boldly while attempts succeed, and less so while they fail. */
export class Descent {
  private area: number;
  /** The share of the waste that the next attempt tries to be rid of. */
  private ambition: number;
  /** Where few widths will do, all of them; they were listed at an ambition of `listedAt`. */
  private listed: Size[] | undefined;
  private listedAt = 0;

  /** The first attempt aims at a page that wastes the share `hopedWaste`, or a little less than `extent` does. */
  constructor(
    private readonly sizes: PageSizes,
    private extent: Size,
    private readonly random: Random,
    hopedWaste: number,
    private readonly meter?: Meter,
  ) {
    this.area = sizes.areaAround(extent);
    this.ambition = this.waste > 0 ? Math.max(AMBITION.least, 1 - hopedWaste / this.waste) : AMBITION.least;
  }

  /** The share of the smallest page so far that holds nothing. */
  get waste(): number {
    return 1 - this.sizes.floorArea() / this.area;
  }

  /** Nothing where no smaller page could hold the items. */
  nextRoom(): Size | undefined {
    const { random, sizes } = this;
    const gain = (this.area - sizes.floorArea()) * this.ambition;
    if (this.ambition < this.listedAt / 4) this.listed = undefined;
    if (!this.listed) {
      const room = this.drawRoom(this.area - Math.max(1, gain));
      if (room) return room;
      this.listed = this.listRooms(gain);
      this.listedAt = this.ambition;
    }
    const { listed } = this;
    return listed.length === 0 ? undefined : roomiest([0, 1].map(() => listed[random.below(listed.length)]));
  }

  /** Returns whether the attempt gave a smaller page. */
  report(extent: Size | undefined): boolean {
    const area = extent ? this.sizes.areaAround(extent) : Infinity;
    if (!extent || area >= this.area) {
      this.ambition = Math.max(AMBITION.least, this.ambition * AMBITION.afterFailure);
      return false;
    }
    this.area = area;
    this.extent = extent;
    this.ambition = Math.min(AMBITION.most, this.ambition * AMBITION.afterSuccess);
    this.listed = undefined;
    return true;
  }

  /** The roomier of two, since page rules and sums of sides leave some rooms far less than `area`. */
  private drawRoom(area: number): Size | undefined {
    const { random, sizes } = this;
    const [first, last] = sizes.widthsWithin(area);
    const rooms: Size[] = [];
    const isNear = random.fraction() < 0.3;
    for (let draw = 0; draw < DRAWS && rooms.length < 2; draw++) {
      const side = roundUp(
        sizes.rules,
        isNear && draw < 4 ? this.nearWidth() : this.anyWidth(area, first, last),
      );
      const room = side >= first && side <= last ? sizes.roomAt(side, area) : undefined;
      if (room) rooms.push(room);
    }
    return rooms.length > 0 ? roomiest(rooms) : undefined;
  }

  /** A width that has worked is likely to work again. */
  private nearWidth(): number {
    return this.extent.width - this.random.below(2) * this.random.below(8);
  }

  private anyWidth(area: number, first: number, last: number): number {
    const { random } = this;
    const { longest } = this.sizes;
    // Besides squarish pages, those that the longest item or the bin gives their shape.
    if (random.below(6) === 0)
      return [longest, Math.floor(area / longest) - random.below(3), first, last][random.below(4)];
    const stretch = Math.sqrt(Math.min(this.sizes.rules.maxAspect, 4));
    const least = Math.max(first, Math.sqrt(area) / stretch);
    const most = Math.min(last, Math.sqrt(area) * stretch);
    return least <= most
      ? least + (most - least) * random.fraction()
      : first + (last - first) * random.fraction();
  }

  private listRooms(wantedGain: number): Size[] {
    for (let gain = wantedGain; ; gain = gain > 30 ? gain / 30 : 0) {
      const area = this.area - Math.max(1, gain);
      const [first, last] = this.sizes.widthsWithin(area);
      this.meter?.spend(this.sizes.rules.powerOfTwo ? 0 : 20 * Math.max(0, last - first));
      const rooms = this.sizes.within(area);
      if (rooms.length > 0 || gain <= 1) return rooms;
    }
  }
}

function roomiest(rooms: Size[]): Size {
  return rooms.reduce((a, b) => (b.width * b.height > a.width * a.height ? b : a));
}
