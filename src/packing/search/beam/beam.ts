/**
 * Fills one room by beam search. Each round puts one more item into the next gap of each draft, and keeps the
 * drafts that promise the least waste: what they have wasted, plus a guess at what their skyline will cost,
 * less rewards for the awkward items that they are rid of.
 */
import type { Pausing } from '../../run';
import type { Placement, Size } from '../../types';
import { Draft } from './draft';
import { PIXEL, type Guide } from './guide';
import type { Meter } from '../meter';
import { Scorer } from './scorer';
import { Shortlist } from './shortlist';
import type { Stock, Trail } from './stock';

export interface BeamResult {
  placedArea: number;
  placements(): Placement[];
}

/** The most moves that one draft may add to the beam. More would crowd it with near twins. */
const CHILDREN = 2;
/** A gap may be levelled, though something fits it, where that costs no more than this many steps. */
const LEVELLING_STEPS = 3;
const MOST_BREADTH = 256;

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
  const beam = new Beam(stock, width | 0, height | 0, guide, breadth | 0, mostWaste, meter);
  while (beam.advance()) yield;
  const { fullest, placedArea } = beam;
  return { placedArea, placements: () => stock.placementsOf(fullest) };
}

/** The breadth at which an attempt takes about `wanted` work, where one of `breadth` took `taken`. */
export function nextBreadth(breadth: number, taken: number, wanted: number): number {
  return Math.max(1, Math.min(MOST_BREADTH, 4 * breadth, Math.floor((breadth * wanted) / taken)));
}

class Beam {
  fullest: Trail | undefined;
  placedArea = 0;

  private drafts: Draft[] = [];
  private readonly spares: Draft[];
  private round = 0;
  private readonly scorer: Scorer;
  private readonly children = new Shortlist(CHILDREN);
  private readonly moves: Shortlist;
  /** Three numbers for each value in `moves`: draft, gap and shape. */
  private readonly details: number[] = [];
  private readonly hashes: number[] = [];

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
    this.scorer = new Scorer(stock, guide, height);
    this.moves = new Shortlist(2 * breadth - 1);
    this.drafts.push(this.spares.pop() ?? new Draft(stock));
    this.drafts[0].reset(width);
    meter.spend(3000 + 10 * stock.shapes.length);
  }

  /** Works until a pause is due. Returns false at the end. */
  advance(): boolean {
    const { meter, scorer } = this;
    for (; this.drafts.length > 0 && this.round < this.stock.count; this.round++) {
      if (meter.isPauseDue()) return true;
      if (this.round % (32 + (this.stock.kinds.length >> 4)) === 0) {
        meter.spend(scorer.shapes.length * (8 + (this.drafts.length >> 2)));
        scorer.dropSpentShapes(this.drafts);
      }
      this.moves.clear(Infinity);
      this.details.length = 0;
      // `expand` may append drafts.
      for (let i = 0; i < this.drafts.length; i++) this.expand(i);
      this.makeMoves();
    }
    return false;
  }

  /** Shortlists a draft's best moves. */
  private expand(index: number): void {
    const { children, moves, details, guide, height, scorer } = this;
    const draft = this.drafts[index];
    const { skyline } = draft;
    while (draft.waste <= this.mostWaste) {
      const gap = draft.nextGap(height, guide.narrowest);
      if (gap === 0) return;
      const y = skyline[gap + 1];
      const gapWidth = skyline[gap + 2] - skyline[gap];
      const isTooLow = y + draft.lowest() > height;
      const rim = isTooLow ? height : Math.min(skyline[gap - 1], skyline[gap + 3], height);

      const mayLevel = PIXEL * (rim - y) * gapWidth <= LEVELLING_STEPS * guide.step;
      let base = 0;
      let seen = 0;
      if (!isTooLow && gapWidth >= draft.narrowest()) {
        scorer.turnTo(draft);
        // A draft with no rival needs no score of its own.
        if (mayLevel || this.drafts.length > 1) {
          base = scorer.costAround(draft, gap);
          this.meter.spend(2 * draft.end);
        }
        children.clear(moves.bar - base);
        seen = scorer.offerShapes(draft, gap, children);
      }
      this.meter.spend(50 + draft.end + 3 * seen);
      if (seen === 0) {
        draft.raise(gap, rim);
        continue;
      }
      for (let i = 0; i < children.length; i++) {
        moves.offer(base + children.costs[i], details.length);
        details.push(index, gap, children.values[i]);
      }
      if (mayLevel) {
        const levelled = this.copyOf(draft);
        levelled.raise(gap, rim);
        this.drafts.push(levelled);
      }
      return;
    }
  }

  private copyOf(draft: Draft): Draft {
    const copy = this.spares.pop() ?? new Draft(this.stock);
    copy.copy(draft);
    this.meter.spend(60 + draft.end + (draft.left.length >> 5));
    return copy;
  }

  private makeMoves(): void {
    const { moves, details, hashes, drafts } = this;
    const next: Draft[] = [];
    for (let i = 0; i < moves.length && next.length < this.breadth; i++) {
      const at = moves.values[i];
      const shape = this.scorer.shapes[details[at + 2]];
      const draft = this.copyOf(drafts[details[at]]);
      draft.place(details[at + 1], shape, this.guide.rewards[shape.kind]);
      hashes[next.length] = moves.length > 1 ? draft.hash() : 0;
      const isTwin = hashes.indexOf(hashes[next.length]) < next.length;
      (isTwin ? this.spares : next).push(draft);
      if (draft.placedArea > this.placedArea) {
        this.placedArea = draft.placedArea;
        this.fullest = draft.trail;
      }
    }
    this.meter.spend((next.length * next.length) >> 1);
    for (let i = 0; i < drafts.length; i++) this.spares.push(drafts[i]);
    this.drafts = next;
  }
}
