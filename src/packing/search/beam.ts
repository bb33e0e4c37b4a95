/**
 * Fills one room by beam search. Each round puts one more item into the next gap of each draft, and keeps the
 * drafts that promise the least waste: what they have wasted, plus a guess at what their skyline will cost,
 * less rewards for the awkward items that they are rid of.
 */
import type { Pausing } from '../run';
import type { Placement, Size } from '../types';
import { Draft } from './draft';
import { TUNE, type Guide } from './guide';
import type { Meter } from './meter';
import { Shortlist } from './shortlist';
import type { Shape, Stock, Trail } from './stock';

export interface BeamResult {
  placedArea: number;
  placements(): Placement[];
}

/** Drafts that are not in use, by the stock that they were made for. */
const spares = new WeakMap<Stock, Draft[]>();

/**
 * Returns the fullest layout that it meets. `breadth` drafts are kept, and one that wastes more than
 * `mostWaste` is dropped.
 */
export function* beamSearch(
  stock: Stock,
  room: Size,
  guide: Guide,
  breadth: number,
  mostWaste: number,
  meter: Meter,
): Pausing<BeamResult> {
  const [width, height] = stock.transposed ? [room.height, room.width] : [room.width, room.height];
  const beam = new Beam(stock, width, height, guide, breadth, mostWaste, meter);
  while (beam.advance()) yield;
  const { fullest, placedArea } = beam;
  return { placedArea, placements: () => stock.placementsOf(fullest) };
}

/** The breadth at which an attempt takes about `wanted` work, where one of `breadth` took `taken`. */
export function nextBreadth(breadth: number, taken: number, wanted: number): number {
  return Math.max(1, Math.min(256, 4 * breadth, Math.floor((breadth * wanted) / taken)));
}

class Beam {
  fullest: Trail | undefined;
  placedArea = 0;

  private drafts: Draft[] = [];
  private readonly spares: Draft[];
  private round = 0;
  /** The shapes that some draft still has, narrowest first. */
  private shapes: Shape[];
  private lowestFirst: Shape[];
  /** For each of `shapes`: its width, height and kind. */
  private readonly sizes: Int32Array;
  /** For each of `shapes`: its reward, and the greatest reward up to it. */
  private readonly rewards: Float64Array;
  private readonly children = new Shortlist(TUNE.kids);
  private readonly moves: Shortlist;
  /** Three numbers for each value in `moves`: draft, gap and shape. */
  private readonly moveDetails: number[] = [];
  private readonly hashes: Int32Array;

  constructor(
    private readonly stock: Stock,
    width: number,
    private readonly height: number,
    private readonly guide: Guide,
    private readonly breadth: number,
    private readonly mostWaste: number,
    private readonly meter: Meter,
  ) {
    this.spares = spares.get(stock) ?? [];
    spares.set(stock, this.spares);
    this.shapes = stock.shapes.filter((shape) => shape.width <= width && shape.height <= height);
    this.lowestFirst = this.shapes.toSorted((a, b) => a.height - b.height);
    this.sizes = new Int32Array(3 * this.shapes.length);
    this.rewards = new Float64Array(2 * this.shapes.length);
    this.moves = new Shortlist(breadth === 1 ? 1 : 2 * breadth);
    this.hashes = new Int32Array(breadth);
    this.drafts.push(this.spareDraft());
    this.drafts[0].reset(stock, width);
    meter.spend(600 + 30 * this.shapes.length);
  }

  /** Works until a pause is due. Returns false at the end. */
  advance(): boolean {
    while (this.drafts.length > 0) {
      if (this.meter.isPauseDue()) return true;
      if (this.round++ % 32 === 0) this.dropSpentShapes();
      this.moves.clear(Infinity);
      let details = 0;
      // `expand` may append drafts.
      for (let i = 0; i < this.drafts.length; i++) details = this.expand(i, details);
      this.makeMoves();
    }
    return false;
  }

  private spareDraft(): Draft {
    return this.spares.pop() ?? new Draft(this.stock.kinds.length);
  }

  private dropSpentShapes(): void {
    const { drafts, sizes, rewards } = this;
    const isLeft = ({ kind }: Shape) => {
      for (let i = 0; i < drafts.length; i++) if (drafts[i].left[kind] > 0) return true;
      return false;
    };
    this.meter.spend(this.shapes.length * (6 + (drafts.length >> 2)));
    this.shapes = this.shapes.filter(isLeft);
    this.lowestFirst = this.lowestFirst.filter(isLeft);
    let most = 0;
    for (let i = 0; i < this.shapes.length; i++) {
      const { width, height, kind } = this.shapes[i];
      sizes[3 * i] = width;
      sizes[3 * i + 1] = height;
      sizes[3 * i + 2] = kind;
      rewards[2 * i] = this.guide.rewards[kind];
      rewards[2 * i + 1] = most = Math.max(most, rewards[2 * i]);
    }
  }

  /** Shortlists a draft's best moves. Returns how much of `moveDetails` is then in use. */
  private expand(index: number, details: number): number {
    const { children, moves, moveDetails, guide, height } = this;
    const draft = this.drafts[index];
    const narrowest = firstLeft(this.shapes, draft)?.width ?? 0;
    const lowest = firstLeft(this.lowestFirst, draft)?.height ?? 0;
    while (narrowest > 0 && draft.waste <= this.mostWaste) {
      const gap = draft.nextGap(height, guide.narrowest);
      if (gap === 0) break;
      const { skyline } = draft;
      const y = skyline[gap + 1];
      const gapWidth = skyline[gap + 2] - skyline[gap];
      const rim = y + lowest > height ? height : Math.min(skyline[gap - 1], skyline[gap + 3], height);
      this.meter.spend(8 + (draft.end >> 1));
      children.clear(moves.bar);
      if (gapWidth < narrowest || y + lowest > height || !this.scoreShapes(draft, gap, narrowest, lowest)) {
        draft.raise(gap, rim);
        continue;
      }
      for (let i = 0; i < children.length; i++) {
        moves.offer(children.costs[i], details);
        moveDetails[details++] = index;
        moveDetails[details++] = gap;
        moveDetails[details++] = children.values[i];
      }
      // A shallow gap may be better levelled than filled.
      if ((rim - y) * gapWidth <= TUNE.raise * guide.step) {
        const levelled = this.copyOf(draft);
        levelled.raise(gap, rim);
        this.drafts.push(levelled);
      }
      break;
    }
    return details;
  }

  /** Offers `children` the shapes that fit a gap. Returns whether there are any. */
  private scoreShapes(draft: Draft, gap: number, narrowest: number, lowest: number): boolean {
    const { children, sizes, rewards } = this;
    const { skyline, left } = draft;
    const y = skyline[gap + 1];
    const gapWidth = skyline[gap + 2] - skyline[gap];
    const headroom = this.height - y;
    const highWall = Math.max(skyline[gap - 1], skyline[gap + 3]) - y;
    const lowWall = Math.min(skyline[gap - 1], skyline[gap + 3]) - y;
    const depth = Math.min(lowWall, headroom);
    const lowWallCost = this.stepCost(lowWall);
    const floorCost = this.headroomCost(headroom, lowest);
    const gapCost =
      this.stepCost(highWall) +
      lowWallCost +
      floorCost * gapWidth +
      this.widthCost(gapWidth, narrowest) * depth;
    const elsewhere = draft.waste - draft.reward + this.skylineCost(draft, narrowest, lowest) - gapCost;

    let fitting = 0;
    const widest = this.countUpTo(gapWidth) - 1;
    let i = widest;
    // Among very many shapes, ever more of the narrower ones are passed over.
    for (; i >= 0; i -= 1 + (fitting >> 7)) {
      const h = sizes[3 * i + 1];
      if (h > headroom || left[sizes[3 * i + 2]] === 0) continue;
      fitting++;
      const w = sizes[3 * i];
      const spare = gapWidth - w;
      const beside = Math.min(h, depth);
      let cost = elsewhere;
      if (spare >= narrowest) {
        cost += lowWallCost + floorCost * spare;
        if (cost - rewards[2 * i + 1] >= children.bar) break;
        if (cost - rewards[2 * i] >= children.bar) continue;
        cost += this.stepCost(h) + this.widthCost(spare, narrowest) * beside;
      } else {
        cost += this.stepCost(lowWall - h) + spare * (beside + this.headroomCost(headroom - beside, lowest));
      }
      cost += this.stepCost(highWall - h) + this.headroomCost(headroom - h, lowest) * w - rewards[2 * i];
      children.offer(cost, i);
    }
    this.meter.spend(20 + draft.end + 2 * fitting + ((widest - i) >> 1));
    return fitting > 0;
  }

  /** How many shapes are no wider than `width`. */
  private countUpTo(width: number): number {
    let low = 0;
    let high = this.shapes.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.sizes[3 * middle] <= width) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** A guess at the waste to come. */
  private skylineCost({ skyline, end }: Draft, narrowest: number, lowest: number): number {
    let cost = 0;
    for (let i = 2; i < end; i += 2) {
      const y = skyline[i + 1];
      const width = skyline[i + 2] - skyline[i];
      const headroom = this.height - y;
      const depth = Math.min(skyline[i - 1], skyline[i + 3], this.height) - y;
      cost += this.stepCost(y - skyline[i - 1]) + this.headroomCost(headroom, lowest) * width;
      if (depth > 0 && headroom >= lowest) cost += this.widthCost(width, narrowest) * depth;
    }
    return cost;
  }

  private stepCost(rise: number): number {
    const cost = Math.abs(rise) * this.guide.lowStep;
    return cost < this.guide.step ? cost : this.guide.step;
  }

  /** For each pixel of a segment's width. */
  private headroomCost(headroom: number, lowest: number): number {
    return headroom < lowest
      ? headroom
      : this.stock.down.of(headroom) * this.guide.down + this.guide.unfinished;
  }

  /** For each pixel of a gap's depth. */
  private widthCost(width: number, narrowest: number): number {
    return width < narrowest ? width : this.stock.across.of(width) * this.guide.across;
  }

  private copyOf(draft: Draft): Draft {
    const copy = this.spareDraft();
    copy.copy(draft);
    this.meter.spend(25 + draft.end + (draft.left.length >> 5));
    return copy;
  }

  private makeMoves(): void {
    const { moves, moveDetails, hashes } = this;
    const next: Draft[] = [];
    for (let i = 0; i < moves.length && next.length < this.breadth; i++) {
      const at = moves.values[i];
      const shape = this.shapes[moveDetails[at + 2]];
      const draft = this.copyOf(this.drafts[moveDetails[at]]);
      draft.place(moveDetails[at + 1], shape, this.guide.rewards[shape.kind]);
      const hash = this.breadth > 1 ? draft.hash() : 0;
      let twin = next.length - 1;
      while (twin >= 0 && hashes[twin] !== hash) twin--;
      if (twin >= 0) {
        this.spares.push(draft);
        continue;
      }
      hashes[next.length] = hash;
      next.push(draft);
      if (draft.placedArea > this.placedArea) {
        this.placedArea = draft.placedArea;
        this.fullest = draft.trail;
      }
    }
    this.meter.spend((next.length * next.length) >> 1);
    for (const draft of this.drafts) this.spares.push(draft);
    this.drafts = next;
  }
}

function firstLeft(shapes: Shape[], { left }: Draft): Shape | undefined {
  for (let i = 0; i < shapes.length; i++) if (left[shapes[i].kind] > 0) return shapes[i];
  return undefined;
}
