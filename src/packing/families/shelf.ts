/** Section 2.1 of the paper: items stand side by side on shelves, of which only the last may still grow. */
import type { Box, FreeRegion } from '../types';
import type { SHELF_RULES } from '../variants';
import { createWasteMap, type Guillotine } from './guillotine';
import type { Packer, Spot } from './packer';

/** `fc` is Floor-Ceiling, which chooses among floors as `bwf` does. */
export type ShelfRule = (typeof SHELF_RULES)[number] | 'fc';

/** From the width and height that an item of height `h` leaves unused on a shelf at `y`. Lower is better. */
type ShelfScore = (widthLeft: number, heightLeft: number, h: number, y: number) => number;

const EXACT = -Number.MAX_SAFE_INTEGER;

const SCORES: Record<ShelfRule, ShelfScore> = {
  nf: () => 0,
  ff: (_widthLeft, _heightLeft, _h, y) => y,
  bwf: (widthLeft) => widthLeft,
  bhf: (_widthLeft, heightLeft) => heightLeft,
  baf: (widthLeft, heightLeft, h) => widthLeft * (h + heightLeft),
  wwf: (widthLeft) => (widthLeft === 0 ? EXACT : -widthLeft),
  whf: (_widthLeft, heightLeft) => 0 - heightLeft,
  waf: (widthLeft, heightLeft, h) => 0 - widthLeft * (h + heightLeft),
  fc: (widthLeft) => widthLeft,
};

/** Tiers, after the waste map's. */
const ON_CEILING = 1;
const ON_FLOOR = 2;
const ON_NEW_SHELF = 3;

interface Row {
  y: number;
  height: number;
  /** The floor is taken up to here. */
  floorEnd: number;
  /** The ceiling is taken from here on. */
  ceilingStart: number;
  floor: Box[];
  ceiling: Box[];
  /** The most height that a ceiling item could have: what the floor item at `ceilingStart` leaves. */
  headroom: number;
}

export class Shelf implements Packer {
  private readonly rows: Row[] = [];
  private readonly score: ShelfScore;
  private readonly wasteMap: Guillotine | undefined;

  constructor(
    private readonly width: number,
    private readonly height: number,
    private readonly rule: ShelfRule,
    keepsWaste: boolean,
  ) {
    this.score = SCORES[rule];
    this.wasteMap = keepsWaste ? createWasteMap(width, height) : undefined;
  }

  get shortRoom(): number {
    const { rows } = this;
    let most = Math.max(this.height - this.top, this.wasteMap?.shortRoom ?? 0);
    for (let i = this.firstUsable; i < rows.length; i++) {
      most = Math.max(most, Math.min(this.width - rows[i].floorEnd, this.reachOf(i)), rows[i].headroom);
    }
    return most;
  }

  find(width: number, height: number, turnable: boolean, spot: Spot): void {
    this.wasteMap?.find(width, height, turnable, spot);
    if (spot.found) return;
    // Upright and sideways are the same for an item that may not turn.
    const uprightTurns = turnable && width > height;
    const sidewaysTurns = turnable && width < height;
    const uprightWidth = uprightTurns ? height : width;
    const uprightHeight = uprightTurns ? width : height;
    const sidewaysWidth = sidewaysTurns ? height : width;
    const sidewaysHeight = sidewaysTurns ? width : height;

    const { rows } = this;
    for (let i = this.firstUsable; i < rows.length; i++) {
      const row = rows[i];
      const onFloor =
        row.floorEnd + uprightWidth <= this.width &&
        ((uprightHeight <= row.height &&
          this.offerFloor(i, uprightWidth, uprightHeight, uprightTurns, spot)) ||
          this.offerFloor(i, sidewaysWidth, sidewaysHeight, sidewaysTurns, spot) ||
          this.offerFloor(i, uprightWidth, uprightHeight, uprightTurns, spot));
      // A ceiling is begun only by an item that its floor refuses.
      if (sidewaysHeight <= row.headroom && (!onFloor || row.ceiling.length > 0)) {
        this.offerCeiling(i, uprightWidth, uprightHeight, uprightTurns, spot);
        this.offerCeiling(i, sidewaysWidth, sidewaysHeight, sidewaysTurns, spot);
      }
    }
    if (!spot.found) this.offerNewShelf(sidewaysWidth, sidewaysHeight, sidewaysTurns, spot);
    if (!spot.found) this.offerNewShelf(uprightWidth, uprightHeight, uprightTurns, spot);
  }

  place(width: number, height: number, spot: Spot, smallest: number): void {
    if (spot.tier < ON_CEILING) return this.wasteMap?.place(width, height, spot, smallest);
    if (spot.tier === ON_NEW_SHELF) this.openShelf();
    const row = this.rows[spot.slot];
    const box = { x: spot.x, y: spot.y, width, height };
    if (spot.tier === ON_CEILING) {
      row.ceiling.push(box);
      row.ceilingStart = box.x;
    } else {
      row.floor.push(box);
      row.floorEnd += width;
      row.height = Math.max(row.height, height);
    }
    if (spot.slot < this.rows.length - 1) this.measureHeadroom(row);
  }

  freeSpace(): FreeRegion[] {
    const { width, top } = this;
    const ends = this.rows.slice(this.firstUsable).map(({ y, height, floorEnd, ceiling }): FreeRegion => {
      const over = ceiling.filter((box) => box.x + box.width > floorEnd);
      const clear = over.reduce((least, box) => Math.min(least, box.y - y), height);
      return { kind: 'shelf', x: floorEnd, y, width: width - floorEnd, height: clear };
    });
    const rest: FreeRegion = { kind: 'shelf', x: 0, y: top, width, height: this.height - top };
    return [...ends, rest, ...(this.wasteMap?.freeSpace('waste') ?? [])];
  }

  private get top(): number {
    const open = this.rows.at(-1);
    return open ? open.y + open.height : 0;
  }

  /** Next Fit forgets closed shelves, and a waste map takes over all that is left of them. */
  private get firstUsable(): number {
    return this.rule === 'nf' || this.wasteMap ? Math.max(0, this.rows.length - 1) : 0;
  }

  /** The tallest item that shelf `i` takes. */
  private reachOf(i: number): number {
    return i === this.rows.length - 1 ? this.height - this.rows[i].y : this.rows[i].height;
  }

  /** Returns whether the item fits, however it scores. */
  private offerFloor(i: number, width: number, height: number, turned: boolean, spot: Spot): boolean {
    const row = this.rows[i];
    const { floorEnd: x, y } = row;
    const widthLeft = this.width - x - width;
    if (widthLeft < 0 || height > this.reachOf(i)) return false;
    if (x + width > row.ceilingStart && hitsAny(row.ceiling, x, y, width, height)) return false;
    const score = this.score(widthLeft, Math.max(0, row.height - height), height, y);
    if (spot.offer(ON_FLOOR, score, Math.abs(row.height - height), x, y, turned)) spot.slot = i;
    return true;
  }

  private offerCeiling(i: number, width: number, height: number, turned: boolean, spot: Spot): void {
    const row = this.rows[i];
    const x = row.ceilingStart - width;
    const y = row.y + row.height - height;
    if (x < 0 || height > row.headroom || hitsAny(row.floor, x, y, width, height)) return;
    if (spot.offer(ON_CEILING, row.headroom - height, 0, x, y, turned)) spot.slot = i;
  }

  /** The score matters only under GLOBAL, where the tallest item should open the shelf. */
  private offerNewShelf(width: number, height: number, turned: boolean, spot: Spot): void {
    if (width > this.width || this.top + height > this.height) return;
    spot.offer(ON_NEW_SHELF, -height, 0, 0, this.top, turned);
    spot.slot = this.rows.length;
  }

  private openShelf(): void {
    const { width, top, wasteMap } = this;
    const closed = this.rows.at(-1);
    if (closed) this.measureHeadroom(closed);
    if (closed && wasteMap) {
      for (const box of closed.floor) {
        wasteMap.release(box.x, box.y + box.height, box.width, closed.height - box.height);
      }
      wasteMap.release(closed.floorEnd, closed.y, width - closed.floorEnd, closed.height);
    }
    this.rows.push({
      y: top,
      height: 0,
      floorEnd: 0,
      ceilingStart: width,
      floor: [],
      ceiling: [],
      headroom: 0,
    });
  }

  private measureHeadroom(row: Row): void {
    if (this.rule !== 'fc') return;
    const under = row.floor.find((box) => box.x + box.width >= row.ceilingStart);
    row.headroom = row.height - (under?.height ?? 0);
  }
}

function hitsAny(boxes: Box[], x: number, y: number, width: number, height: number): boolean {
  for (let i = boxes.length - 1; i >= 0; i--) {
    const box = boxes[i];
    if (box.x < x + width && x < box.x + box.width && box.y < y + height && y < box.y + box.height)
      return true;
  }
  return false;
}
