/** Fills one page after another as full as a beam can, so that the last has the least left to hold. */
import { unitsOf } from '../groups';
import { allOf, areaOf, membersOf } from '../items';
import { Random } from '../random';
import type { Pausing } from '../run';
import { sortItems } from '../sorts';
import type { Items, Placement, Size } from '../types';
import { beamSearch, nextBreadth } from './beam';
import { drawTaste, guideFor, type Taste } from './guide';
import { Meter } from './meter';
import { Stock } from './stock';

export interface FillJob {
  type: 'fill';
  items: Items;
  room: Size;
  /** To be kept on one page each. */
  groups: number[][];
  /** The job gives up once it would need more. */
  mostPages: number;
  /** Otherwise only the number of pages counts. */
  shrinks: boolean;
  /** A page that wastes no more than this share is good enough. */
  fineWaste: number;
  seed: number;
  work: number;
}

export interface FillResult {
  type: 'fill';
  pages?: Placement[][];
  spent: number;
}

/** A page chooses among single items of about this many times its area, or this many items. */
const CHOICE_AREA = 3;
const CHOICE_ITEMS = 200;
/** The attempts that a page's share of the work should buy, if the beam can be narrow enough. */
const ATTEMPTS = 24;

/** Every page needs one attempt, whatever it costs. A job gives up at this many times its work. */
const OVERRUN = 3;

interface Filling {
  placements: Placement[];
  area: number;
  taste?: Taste;
}

export function* fillPages(job: FillJob): Pausing<FillResult> {
  const { items, room } = job;
  const roomArea = room.width * room.height;
  const filler = new Filler(job);
  const order = sortItems(items, allOf(items), 'desca');
  const pages: Placement[][] = [];
  const isPlaced = new Uint8Array(items.count);
  let units = unitsOf(
    job.groups.filter((group) => areaOf(items, group) <= roomArea),
    order,
  );
  let area = areaOf(items, order);
  while (units.length > 0) {
    const slack = (job.mostPages - pages.length) * roomArea - area;
    if (slack < 0 || filler.meter.spent > OVERRUN * job.work) break;
    const pagesLeft = Math.ceil(area / roomArea);
    const work = (job.work - filler.meter.spent) / Math.max(1, pagesLeft - (job.shrinks ? 1 : 0));
    const affordable = slack / (job.mostPages - pages.length) / 2;
    const enough = roomArea - (job.shrinks ? Math.min(affordable, job.fineWaste * roomArea) : affordable);
    const filling = yield* filler.fill(units, area, area <= roomArea ? area : enough, work);
    if (filling.area === 0) break;
    pages.push(filling.placements);
    for (const { index } of filling.placements) isPlaced[index] = 1;
    units = units.filter(([first]) => !isPlaced[first]);
    area -= filling.area;
  }
  return { type: 'fill', pages: units.length === 0 ? pages : undefined, spent: filler.meter.spent };
}

class Filler {
  readonly meter: Meter;
  private readonly random: Random;
  private readonly roomArea: number;

  constructor(private readonly job: FillJob) {
    this.meter = new Meter(job.work);
    this.random = new Random(job.seed);
    this.roomArea = job.room.width * job.room.height;
  }

  /** The fullest page that `work` finds, or the first that holds `enough` area. */
  *fill(units: number[][], area: number, enough: number, work: number): Pausing<Filling> {
    const { meter, random, roomArea } = this;
    const { items, room } = this.job;
    const end = meter.spent + work;
    const groups = units
      .filter((unit) => unit.length > 1)
      .map((members) => ({ members, area: areaOf(items, members) }))
      .sort((a, b) => b.area - a.area);
    const singles = this.sample(units.filter((unit) => unit.length === 1).flat());
    meter.spend(20 * units.length);
    const stocks: (Stock | undefined)[] = [];
    let best: Filling = { placements: [], area: 0 };
    let breadth = 1;
    // What is left may well fit, so it gets a few attempts even once the work has run out.
    const leastAttempts = area <= roomArea || groups.length > 0 ? 3 : 1;
    for (let attempt = 0; best.area < enough && (attempt < leastAttempts || meter.spent < end); attempt++) {
      const before = meter.spent;
      const taste = drawTaste(random, random.below(2) ? best.taste : undefined);
      const side = taste.transposed < 0.5 ? 0 : 1;
      const share =
        area <= roomArea && attempt % 2 === 0 ? 1 : 1 - 0.2 * random.fraction() * random.fraction();
      const chosen = this.chooseGroups(groups, share * roomArea, attempt > 0);
      if (!stocks[side] || groups.length > 0) {
        stocks[side] = new Stock(items, [...chosen.flat(), ...singles], room, side === 1);
        meter.spend(stocks[side].work);
      }
      const stock = stocks[side];
      const mostWaste = roomArea - best.area;
      const guide = guideFor(stock, taste, Math.min(0.05, mostWaste / roomArea));
      favourGroups(stock, guide.rewards, chosen);
      const found = yield* beamSearch(stock, room, guide, breadth, mostWaste, meter);
      const placements = found.placedArea > best.area ? withoutSplit(chosen, found.placements()) : [];
      const filled = areaOf(items, membersOf(placements));
      if (filled > best.area) best = { placements, area: filled, taste };
      breadth = nextBreadth(breadth, meter.spent - before, work / ATTEMPTS);
    }
    return best;
  }

  /** An even sample of items that are in order of size. */
  private sample(singles: number[]): number[] {
    const pages = areaOf(this.job.items, singles) / this.roomArea;
    const stride = Math.max(1, Math.floor(Math.min(pages / CHOICE_AREA, singles.length / CHOICE_ITEMS)));
    return singles.filter((_, i) => i % stride === 0);
  }

  /** The largest group, and then the largest that still fit `area`, but for a few that chance passes over. */
  private chooseGroups(
    groups: { members: number[]; area: number }[],
    area: number,
    byChance: boolean,
  ): number[][] {
    const chosen: number[][] = [];
    const takesAll = groups.reduce((sum, group) => sum + group.area, 0) <= area;
    for (const group of groups) {
      const isPassedOver = group.area > area || (byChance && !takesAll && this.random.below(5) === 0);
      if (isPassedOver && chosen.length > 0) continue;
      chosen.push(group.members);
      area -= group.area;
    }
    return chosen;
  }
}

/** A group counts only if all of it is placed, so its items should go before single ones. */
function favourGroups(stock: Stock, rewards: number[], groups: number[][]): void {
  if (groups.length === 0) return;
  const grouped = new Set(groups.flat());
  const isGrouped = (kind: number) => grouped.has(stock.kinds[kind].members[0]);
  const lead = rewards.reduce((most, reward, kind) => (isGrouped(kind) ? most : Math.max(most, reward)), 0);
  rewards.forEach((_, kind) => (rewards[kind] += isGrouped(kind) ? lead : 0));
}

function withoutSplit(groups: number[][], placements: Placement[]): Placement[] {
  const placed = new Set(membersOf(placements));
  const dropped = new Set(groups.filter((group) => !group.every((item) => placed.has(item))).flat());
  return placements.filter(({ index }) => !dropped.has(index));
}
