/** One pass of one of the paper's variants. */
import { BinSet } from './binSet';
import { Spot, type Packer } from './families/packer';
import { bunchBy, shortSideOf, sizeKey, smallestSideOf } from './items';
import type { Items, Placement, Size } from './types';
import type { Variant } from './variants';

/** Work that pauses every few milliseconds, so that it can be cancelled. */
export type Pausing<Result> = Generator<undefined, Result, unknown>;

export function finish<Result>(work: Generator<unknown, Result, undefined>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** Items scored between pauses. */
const STRIDE = 2048;

/**
 * Packs `order`, which is sorted already, and returns each bin's placements; or nothing, where that takes
 * more than `maxBins`.
 */
export function* runVariant(
  items: Items,
  order: readonly number[],
  variant: Variant,
  room: Size,
  maxBins = Infinity,
): Pausing<Placement[][] | undefined> {
  if (variant.sort === 'global') return yield* runGlobal(items, order, variant, room, maxBins);
  const bins = new BinSet(variant.heuristic, room, variant.binChoice, maxBins);
  const smallest = smallestFrom(items, order);
  for (let start = 0; start < order.length; start += STRIDE) {
    if (start > 0) yield;
    if (!insertStride(bins, items, order, smallest, start)) return undefined;
  }
  return bins.contents;
}

/** For each position, the shortest side from there on. */
function smallestFrom(items: Items, order: readonly number[]): Int32Array {
  const smallest = new Int32Array(order.length);
  for (let i = order.length - 1, least = Infinity; i >= 0; i--) {
    smallest[i] = least = Math.min(least, shortSideOf(items, order[i]));
  }
  return smallest;
}

function insertStride(
  bins: BinSet,
  items: Items,
  order: readonly number[],
  smallest: Int32Array,
  start: number,
) {
  for (let i = start; i < Math.min(order.length, start + STRIDE); i++) {
    const item = order[i];
    if (
      bins.insert(item, items.width[item], items.height[item], items.turnable[item] === 1, smallest[i]) < 0
    ) {
      return false;
    }
  }
  return true;
}

/** Items that are alike, with the best spot for one of them. */
interface Kind {
  width: number;
  height: number;
  turnable: boolean;
  /** The next is the last. */
  waiting: number[];
  spot: Spot;
}

/**
 * Section 3.3: places whichever item scores best. A bin is left only when nothing fits it, so no earlier bin
 * can take an item and the bin choice has nothing to choose.
 */
function* runGlobal(
  items: Items,
  members: readonly number[],
  { heuristic }: Variant,
  room: Size,
  maxBins: number,
): Pausing<Placement[][] | undefined> {
  const { width, height, turnable } = items;
  const smallest = smallestSideOf(items, members);
  const kinds = bunchBy(members, (item) => sizeKey(width[item], height[item], turnable[item])).map(
    (alike): Kind => ({
      width: width[alike[0]],
      height: height[alike[0]],
      turnable: turnable[alike[0]] === 1,
      waiting: alike.reverse(),
      spot: new Spot(),
    }),
  );
  // The larger item wins a tie.
  kinds.sort((a, b) => b.width * b.height - a.width * a.height);

  const bins = new BinSet(heuristic, room, 'bnf');
  let scored = 0;
  while (kinds.length > 0) {
    if (bins.contents.length >= maxBins) return undefined;
    const bin = bins.add(bins.openBin());
    for (let isNew = true; ; isNew = false) {
      const best = bestKind(bins.packers[bin], kinds, isNew);
      if (!best && isNew) return undefined;
      if (!best) break;
      // Others may use the families' shared lists during a pause, but `update` is done with them here.
      if ((scored += kinds.length) > 8 * STRIDE) {
        scored = 0;
        yield;
      }
      bins.put(bin, best.waiting.pop() as number, best.width, best.height, best.spot, smallest);
      if (best.waiting.length === 0) kinds.splice(kinds.indexOf(best), 1);
    }
  }
  return bins.contents;
}

function bestKind(packer: Packer, kinds: Kind[], isNew: boolean): Kind | undefined {
  const { shortRoom, longRoom = Infinity } = packer;
  let best: Kind | undefined;
  for (const kind of kinds) {
    const { width, height, turnable, spot } = kind;
    if (Math.min(width, height) > shortRoom || Math.max(width, height) > longRoom) {
      spot.clear();
      continue;
    }
    const cached = !isNew && packer.update !== undefined;
    if (cached) packer.update?.(width, height, turnable, spot);
    // A stale score is a bound, so it is renewed only where it could win.
    if (!cached || (spot.stale && (!best || spot.compare(best.spot) < 0))) {
      spot.clear();
      packer.find(width, height, turnable, spot);
    }
    if (spot.found && (!best || spot.compare(best.spot) < 0)) best = kind;
  }
  return best;
}
