import type { Random } from '../random';
import type { Size } from '../types';
import { TUNE } from './guide';
import type { Meter } from './meter';
import type { PageSizes } from './sizes';

/** Picks rooms for ever smaller pages: boldly while attempts succeed, and less so while they fail. */
export class Descent {
  /** The share of the waste that the next attempt tries to be rid of. */
  private ambition: number;
  private rooms: Size[] | undefined;
  private listedFor = 0;
  private area: number;
  private readonly floor: number;

  constructor(
    private readonly sizes: PageSizes,
    private extent: Size,
    private readonly random: Random,
    ambition: number,
    private readonly meter?: Meter,
  ) {
    this.area = sizes.areaAround(extent);
    this.ambition = ambition;
    this.floor = sizes.floorArea();
  }

  /** Nothing where no smaller page could hold the items. */
  nextRoom(): Size | undefined {
    const { random } = this;
    if (!this.rooms || this.ambition < this.listedFor / 1.5) this.rooms = this.listRooms();
    const { rooms } = this;
    if (rooms.length === 0) return undefined;
    if (random.fraction() < TUNE.near) {
      // A width that has worked is likely to work again.
      const after = rooms.findIndex((room) => room.width >= this.extent.width);
      return rooms[Math.max(0, (after < 0 ? rooms.length - 1 : after) - random.below(2) * random.below(8))];
    }
    // Under page rules some rooms are far roomier than others.
    const draws = Array.from(
      { length: rooms.length < 32 ? 3 : TUNE.tour },
      () => rooms[random.below(rooms.length)],
    );
    return draws.reduce((a, b) => (b.width * b.height > a.width * a.height ? b : a));
  }

  /** Returns whether the attempt gave a smaller page. */
  report(extent: Size | undefined): boolean {
    const area = extent ? this.sizes.areaAround(extent) : Infinity;
    if (!extent || area >= this.area) {
      this.ambition = Math.max(TUNE.ming, this.ambition * TUNE.dn);
      return false;
    }
    this.area = area;
    this.extent = extent;
    this.ambition = Math.min(0.7, this.ambition * TUNE.up);
    this.rooms = undefined;
    return true;
  }

  private listRooms(): Size[] {
    this.listedFor = this.ambition;
    for (let gain = (this.area - this.floor) * this.ambition; ; gain /= 3) {
      const rooms = this.sizes.within(this.area - Math.max(1, gain));
      this.meter?.spend(30_000);
      if (rooms.length > 0 || gain <= 1) return rooms;
    }
  }
}
