/** Guesses what a skyline will cost in waste, and what each move would change about that. */
import type { Draft } from './draft';
import { PIXEL, type Guide } from './guide';
import type { Shortlist } from './shortlist';
import { remainder, type Shape, type Stock } from './stock';

/** The numbers kept for each shape: width, height, kind, reward, and the greatest reward up to it. */
const STRIDE = 5;

export class Scorer {
  /** The shapes that some draft still has, narrowest first. */
  readonly shapes: Shape[];
  private readonly numbers: number[] = [];
  /** The least width and height left to the draft at hand. */
  private narrowest = 0;
  private lowest = 0;

  constructor(
    private readonly stock: Stock,
    private readonly guide: Guide,
    private readonly height: number,
  ) {
    this.shapes = stock.shapes.slice();
  }

  dropSpentShapes(drafts: Draft[]): void {
    const { shapes, numbers } = this;
    let kept = 0;
    let most = 0;
    numbers.length = 0;
    for (let i = 0; i < shapes.length; i++) {
      const { width, height, kind } = shapes[i];
      let holder = 0;
      while (holder < drafts.length && drafts[holder].left[kind] === 0) holder++;
      if (holder === drafts.length) continue;
      const reward = this.guide.rewards[kind];
      if (reward > most) most = reward;
      shapes[kept++] = shapes[i];
      numbers.push(width, height, kind, reward, most);
    }
    shapes.length = kept;
  }

  /** Call this before scoring a draft. */
  turnTo(draft: Draft): void {
    this.narrowest = draft.narrowest();
    this.lowest = draft.lowest();
  }

  /** A draft's cost so far and to come, but for what depends on one gap. */
  costAround(draft: Draft, gap: number): number {
    const { skyline, end } = draft;
    let cost = PIXEL * draft.waste - draft.reward;
    for (let i = 2; i <= end; i += 2) {
      if (i === gap) continue;
      const y = skyline[i + 1];
      if (i !== gap + 2) cost += this.stepCost(y - skyline[i - 1]);
      if (y >= this.height) continue;
      const width = skyline[i + 2] - skyline[i];
      const headroom = this.height - y;
      const depth = Math.min(skyline[i - 1] - y, skyline[i + 3] - y, headroom);
      cost += this.headroomCost(headroom) * width;
      if (depth > 0 && headroom >= this.lowest) cost += this.widthCost(width) * depth;
    }
    return cost;
  }

  /**
   * Offers `best` the place in `shapes` of each shape that fits a gap, with what the gap would then cost.
   * Returns how many it looked at; 0 if none fits.
   */
  offerShapes({ skyline, left }: Draft, gap: number, best: Shortlist): number {
    const { numbers, narrowest } = this;
    const y = skyline[gap + 1];
    const gapWidth = skyline[gap + 2] - skyline[gap];
    const headroom = this.height - y;
    const highWall = Math.max(skyline[gap - 1], skyline[gap + 3]) - y;
    const lowWall = Math.min(skyline[gap - 1], skyline[gap + 3]) - y;
    const depth = Math.min(lowWall, headroom);
    const floorCost = this.headroomCost(headroom);
    // Where the rest of the gap stays open, it keeps its wall and gains one.
    const openCost = this.stepCost(lowWall);
    const leastOpenCost = openCost + this.stepCost(this.lowest);

    let seen = 0;
    // Among very many shapes, ever more of the narrower ones are passed over.
    for (let i = this.widestWithin(gapWidth); i >= 0; i -= 1 + (seen >> 5)) {
      const at = STRIDE * i;
      const h = numbers[at + 1];
      if (h > headroom || left[numbers[at + 2]] === 0) continue;
      seen++;
      const w = numbers[at];
      const spare = gapWidth - w;
      const beside = h < depth ? h : depth;
      let cost = this.stepCost(highWall - h) - numbers[at + 3];
      if (spare < narrowest) {
        cost += this.stepCost(lowWall - h) + spare * (PIXEL * beside + this.headroomCost(headroom - beside));
      } else {
        cost += floorCost * spare;
        if (leastOpenCost + floorCost * spare - numbers[at + 4] >= best.bar) break;
        if (leastOpenCost + cost >= best.bar) continue;
        cost += openCost + this.stepCost(h) + this.widthCost(spare) * beside;
      }
      cost += this.headroomCost(headroom - h) * w;
      if (cost < best.bar) best.offer(cost, i);
    }
    return seen;
  }

  /** The last shape that is no wider than `width`, or -1. */
  private widestWithin(width: number): number {
    let low = 0;
    let high = this.shapes.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.numbers[STRIDE * middle] <= width) low = middle + 1;
      else high = middle;
    }
    return low - 1;
  }

  private stepCost(rise: number): number {
    const { guide } = this;
    if (rise >= guide.highStep || rise + guide.highStep <= 0) return guide.step;
    return Math.abs(rise) * guide.lowStep;
  }

  // These two work out both cases, since V8 throws optimised code away when it first meets an unused branch.

  /** For each pixel of a segment's width. */
  private headroomCost(headroom: number): number {
    const lost = PIXEL * headroom;
    const usable = remainder(this.stock.down, headroom) * this.guide.down + this.guide.unfinished;
    return headroom < this.lowest ? lost : usable;
  }

  /** For each pixel of a gap's depth. */
  private widthCost(width: number): number {
    const lost = PIXEL * width;
    const usable = remainder(this.stock.across, width) * this.guide.across;
    return width < this.narrowest ? lost : usable;
  }
}
