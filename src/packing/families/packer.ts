import type { FreeRegion } from '../types';

const NO_TIER = 99;

/** A place for an item, with its score. Spots are reused, so that the inner loops allocate nothing. */
export class Spot {
  /** Scores are compared by tier, then primary, then secondary. Lower is better. */
  tier = NO_TIER;
  primary = 0;
  secondary = 0;
  x = 0;
  y = 0;
  turned = false;
  /** The family's own note of where the spot is: a shelf or a skyline level. */
  slot = 0;
  /** The size of the free rectangle whose corner this is, in the families that keep such. */
  freeWidth = 0;
  freeHeight = 0;
  /** The spot is gone, but no place that is left scores better. See `Packer.update`. */
  stale = false;

  get found(): boolean {
    return this.tier !== NO_TIER;
  }

  clear(): void {
    this.tier = NO_TIER;
    this.stale = false;
  }

  /**
   * Takes the place if it is better. Ties go to the least y, the least x, then the unturned item, so the
   * result does not depend on the order of the offers.
   */
  offer(tier: number, primary: number, secondary: number, x: number, y: number, turned: boolean): boolean {
    const order =
      tier - this.tier ||
      primary - this.primary ||
      secondary - this.secondary ||
      y - this.y ||
      x - this.x ||
      Number(turned) - Number(this.turned);
    if (order >= 0) return false;
    this.tier = tier;
    this.primary = primary;
    this.secondary = secondary;
    this.x = x;
    this.y = y;
    this.turned = turned;
    this.stale = false;
    return true;
  }

  /** Negative where this spot scores better than `other`. */
  compare(other: Spot): number {
    return this.tier - other.tier || this.primary - other.primary || this.secondary - other.secondary;
  }
}

/** One bin, as one of the paper's families keeps it. */
export interface Packer {
  /** No item fits whose short side passes `shortRoom`, or whose long side passes `longRoom`. */
  readonly shortRoom: number;
  readonly longRoom?: number;
  /** Offers `spot` the places where the item fits, and changes nothing else. */
  find(width: number, height: number, turnable: boolean, spot: Spot): void;
  /**
   * Puts an item, sized as it lies, at a spot that `find` gave. No later item has a side under `smallest`,
   * so thinner free space may be forgotten.
   */
  place(width: number, height: number, spot: Spot, smallest: number): void;
  /** A cheap stand-in for `find`, on a spot that was up to date before the last `place`. */
  update?(width: number, height: number, turnable: boolean, spot: Spot): void;
  freeSpace(): FreeRegion[];
}
