import { BoxList } from '../families/boxList';
import { cutAround } from '../families/maxRects';
import type { Placement, Size } from '../types';

const touching = new BoxList();

/**
 * A page with its maximal free rectangles. It never changes: placing an item makes a new sheet, so a move
 * that is rejected needs no undoing, and going back a few items costs nothing.
 */
export class Sheet {
  /** The greatest short side and long side among the free rectangles. */
  readonly shortRoom: number = 0;
  readonly longRoom: number = 0;

  private constructor(
    /** Four numbers each: x, y, width, height. */
    readonly free: number[],
    readonly usedArea: number,
    readonly count: number,
    readonly last: Placement | undefined,
    readonly previous: Sheet | undefined,
  ) {
    for (let i = 0; i < free.length; i += 4) {
      this.shortRoom = Math.max(this.shortRoom, Math.min(free[i + 2], free[i + 3]));
      this.longRoom = Math.max(this.longRoom, free[i + 2], free[i + 3]);
    }
  }

  static empty({ width, height }: Size): Sheet {
    return new Sheet([0, 0, width, height], 0, 0, undefined, undefined);
  }

  /** `width` and `height` are the item's as it lies. */
  with(placement: Placement, width: number, height: number, smallest: number): Sheet {
    const { x, y } = placement;
    const old = this.free;
    const free: number[] = [];
    touching.length = 0;
    for (let i = 0; i < old.length; i += 4) {
      const gaps =
        (x + width - old[i]) |
        (y + height - old[i + 1]) |
        (old[i] + old[i + 2] - x) |
        (old[i + 1] + old[i + 3] - y);
      if (gaps < 0) free.push(old[i], old[i + 1], old[i + 2], old[i + 3]);
      else touching.push(old[i], old[i + 1], old[i + 2], old[i + 3]);
    }
    for (const { data, length } of cutAround(touching, x, y, width, height, smallest)) {
      for (let i = 0; i < length; i++) free.push(data[i]);
    }
    return new Sheet(free, this.usedArea + width * height, this.count + 1, placement, this);
  }

  placements(): Placement[] {
    const all = this.previous?.placements() ?? [];
    if (this.last) all.push(this.last);
    return all;
  }
}
