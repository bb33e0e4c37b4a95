/** Searches for a page's width and height together. */
import { extentOf } from '../items';
import type { PageRules } from '../pageRules';
import { Random } from '../random';
import type { Pausing } from '../run';
import type { Items, Placement, Size } from '../types';
import { beamSearch, nextBreadth } from './beam/beam';
import { Descent } from './descent';
import { drawTaste, guideFor, type Taste } from './beam/guide';
import { Meter } from './meter';
import { PageSizes } from './sizes';
import { Stock } from './beam/stock';

export interface ShrinkJob {
  type: 'shrink';
  items: Items;
  members: number[];
  rules: PageRules;
  /** Of the best layout so far. */
  extent: Size;
  /** What found that layout, if a beam did. */
  taste: Taste | undefined;
  seed: number;
  work: number;
  /** The work that one attempt should take. More buys a broader beam. */
  attemptWork: number;
  /** A page that wastes no more than this share is good enough. */
  fineWaste: number;
}

export interface ShrinkResult {
  type: 'shrink';
  /** Absent where no smaller page was found. */
  placements?: Placement[];
  taste?: Taste;
  /** No smaller page could hold the items. */
  isSmallest: boolean;
  spent: number;
}

export function* shrinkByBeam(job: ShrinkJob): Pausing<ShrinkResult> {
  const { items, members, rules } = job;
  const random = new Random(job.seed);
  const meter = new Meter(job.work);
  const stocks = [false, true].map((transposed) => new Stock(items, members, rules.limit, transposed));
  meter.spend(2 * stocks[0].work);
  // The more items, the less a beam wastes. Aiming near that from the start saves attempts.
  const hopedWaste = job.taste ? 1 : 0.25 / Math.sqrt(members.length);
  const descent = new Descent(new PageSizes(rules, stocks[0]), job.extent, random, hopedWaste, meter);
  const result: ShrinkResult = { type: 'shrink', taste: job.taste, isSmallest: false, spent: 0 };
  let breadth = 1;
  // A page that no beam has shrunk yet may be far too large, so one failure is not the end.
  for (let attempt = 0; !meter.isSpent || (!result.taste && attempt < 3); attempt++) {
    const room = descent.nextRoom();
    result.isSmallest = !room;
    if (!room || descent.waste <= job.fineWaste) break;
    const taste = drawTaste(random, random.below(4) > 0 ? result.taste : undefined);
    const stock = stocks[taste.transposed < 0.5 ? 0 : 1];
    const slack = room.width * room.height - stock.area;
    const before = meter.spent;
    const guide = guideFor(stock, taste, slack / (stock.area + slack));
    const found = yield* beamSearch(stock, room, guide, breadth, slack, meter);
    const placements = found.placedArea === stock.area ? found.placements() : undefined;
    if (descent.report(placements && extentOf(items, placements))) {
      Object.assign(result, { placements, taste });
    } else {
      // An attempt that gave up early says too little of what a whole one costs.
      const shareDone = Math.max(found.placedArea / stock.area, 1 / 3);
      breadth = nextBreadth(breadth, (meter.spent - before) / shareDone, job.attemptWork);
    }
  }
  return { ...result, spent: meter.spent };
}
