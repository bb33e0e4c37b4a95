/** Sections 2.2 and 2.3 of the paper: the free space is a set of disjoint rectangles. */
import type { FreeRegion } from '../types';
import type { GUILLOTINE_CHOICES, GUILLOTINE_SPLITS } from '../variants';
import { areaLeft, longSideLeft, noScore, shortSideLeft, type FitRule, type Score } from './fitRules';
import { FreeRects, taken } from './freeRects';
import type { Packer, Spot } from './packer';

export type GuillotineChoice = (typeof GUILLOTINE_CHOICES)[number];
export type GuillotineSplit = (typeof GUILLOTINE_SPLITS)[number];

const PERFECT = -Number.MAX_SAFE_INTEGER;

/** The opposite of a best-fit rule, except that a perfect match still wins. */
function worst(score: Score, bestWithin: FitRule['bestWithin']): FitRule {
  return {
    primary: (fw, fh, w, h, x, y) => (fw === w && fh === h ? PERFECT : 0 - score(fw, fh, w, h, x, y)),
    secondary: noScore,
    bestWithin,
  };
}

const CHOICES: Record<GuillotineChoice, FitRule> = {
  baf: { primary: areaLeft, secondary: shortSideLeft },
  bssf: { primary: shortSideLeft, secondary: longSideLeft },
  blsf: { primary: longSideLeft, secondary: shortSideLeft },
  waf: worst(areaLeft, (most, short, long) => short * long - most.area),
  wssf: worst(shortSideLeft, (most, short, long) => Math.max(short - most.short, long - most.long)),
  wlsf: worst(longSideLeft, (most, short) => short - most.long),
};

/** True for a horizontal split, which gives the free rectangle's full width to the part beyond the item. */
type SplitRule = (fw: number, fh: number, w: number, h: number) => boolean;

const SPLITS: Record<GuillotineSplit, SplitRule> = {
  sas: (fw, fh) => fw < fh,
  las: (fw, fh) => fw >= fh,
  slas: (fw, fh, w, h) => fw - w < fh - h,
  llas: (fw, fh, w, h) => fw - w >= fh - h,
  minas: (fw, fh, w, h) => w * (fh - h) > (fw - w) * h,
  maxas: (fw, fh, w, h) => w * (fh - h) <= (fw - w) * h,
};

export class Guillotine implements Packer {
  private readonly free: FreeRects;

  private readonly splitsHorizontally: SplitRule;

  /** The bin starts with no free space: `release` gives it some. */
  constructor(
    width: number,
    height: number,
    choice: GuillotineChoice,
    split: GuillotineSplit,
    private readonly merges: boolean,
  ) {
    this.free = new FreeRects(width, height, CHOICES[choice]);
    this.splitsHorizontally = SPLITS[split];
  }

  get shortRoom(): number {
    return this.free.shortRoom;
  }

  get longRoom(): number {
    return this.free.longRoom;
  }

  find(width: number, height: number, turnable: boolean, spot: Spot): void {
    this.free.find(width, height, turnable, spot);
  }

  update(width: number, height: number, turnable: boolean, spot: Spot): void {
    this.free.update(width, height, turnable, spot);
  }

  place(width: number, height: number, spot: Spot, smallest: number): void {
    const { x, y, freeWidth, freeHeight } = spot;
    const horizontal = this.splitsHorizontally(freeWidth, freeHeight, width, height);
    // A sliver may yet merge into something useful.
    const least = this.merges ? 1 : smallest;
    this.free.beginChange();
    this.free.take(x, y, freeWidth, freeHeight);
    this.keep(x, y + height, horizontal ? freeWidth : width, freeHeight - height, least);
    this.keep(x + width, y, freeWidth - width, horizontal ? height : freeHeight, least);
  }

  /** Adds free space that no free rectangle covers yet. */
  release(x: number, y: number, width: number, height: number): void {
    this.free.beginChange();
    this.keep(x, y, width, height, 1);
  }

  freeSpace(kind: FreeRegion['kind'] = 'split'): FreeRegion[] {
    return this.free.regions(kind);
  }

  private keep(x: number, y: number, width: number, height: number, least: number): void {
    if (width < least || height < least) return;
    while (this.merges && this.free.takeSharingSide(x, y, width, height)) {
      const { data, length } = taken;
      if (data[length - 4] === x) height += data[length - 1];
      else width += data[length - 2];
      x = Math.min(x, data[length - 4]);
      y = Math.min(y, data[length - 3]);
    }
    this.free.add(x, y, width, height);
  }
}

/** Section 2.1.8: keeps the gaps that a shelf or a skyline would lose. Its spots have tier 0. */
export function createWasteMap(width: number, height: number): Guillotine {
  return new Guillotine(width, height, 'bssf', 'maxas', true);
}
