/** Sections 2.2 and 2.3 of the paper: the free space is a set of disjoint rectangles. */
import type { FreeRegion } from '../types';
import type { GUILLOTINE_CHOICES, GUILLOTINE_SPLITS } from '../variants';
import { areaLeft, longSideLeft, noScore, shortSideLeft, type FitRule } from './fitRules';
import { FreeRects, taken } from './freeRects';
import { FreeRectsPacker } from './freeRectsPacker';
import type { Packer, Spot } from './packer';

export type GuillotineChoice = (typeof GUILLOTINE_CHOICES)[number];
export type GuillotineSplit = (typeof GUILLOTINE_SPLITS)[number];

/** Beats every other score. */
const PERFECT = -Number.MAX_SAFE_INTEGER;

/** The worst-fit rules are the opposites of the best-fit ones, except that a perfect match still wins. */
const opposite = (left: number, isPerfect: boolean) => (isPerfect ? PERFECT : 0 - left);

const CHOICES: Record<GuillotineChoice, FitRule> = {
  baf: { primary: areaLeft, secondary: shortSideLeft },
  bssf: { primary: shortSideLeft, secondary: longSideLeft },
  blsf: { primary: longSideLeft, secondary: shortSideLeft },
  waf: {
    primary: (fw, fh, w, h) => opposite(fw * fh - w * h, fw === w && fh === h),
    secondary: noScore,
    bestWithin: (most, short, long) => short * long - most.area,
  },
  wssf: {
    primary: (fw, fh, w, h) => opposite(Math.min(fw - w, fh - h), fw === w && fh === h),
    secondary: noScore,
    bestWithin: (most, short, long) => Math.max(short - most.short, long - most.long),
  },
  wlsf: {
    primary: (fw, fh, w, h) => opposite(Math.max(fw - w, fh - h), fw === w && fh === h),
    secondary: noScore,
    bestWithin: (most, short) => short - most.long,
  },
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

export class Guillotine extends FreeRectsPacker implements Packer {
  private readonly splitsHorizontally: SplitRule;

  /** The bin starts with no free space: `release` gives it some. */
  constructor(
    width: number,
    height: number,
    choice: GuillotineChoice,
    split: GuillotineSplit,
    private readonly merges: boolean,
  ) {
    super(new FreeRects(width, height, CHOICES[choice]));
    this.splitsHorizontally = SPLITS[split];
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
