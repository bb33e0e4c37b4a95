/** Fills one page after another as full as a beam can, so that the last has the least left to hold. */
import { unitsOf } from '../groups';
import { allOf, areaOf, membersOf } from '../items';
import { Random } from '../random';
import type { Pausing } from '../run';
import { sortItems } from '../sorts';
import type { Items, Placement, Size } from '../types';
import { beamSearch, nextBreadth } from './beam/beam';
import { drawTaste, guideFor, type Taste } from './beam/guide';
import { Meter } from './meter';
import { Stock } from './beam/stock';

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
  /** Every page needs one attempt, whatever it costs. The job gives up past this. */
  mostWork: number;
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

interface Filling {
  placements: Placement[];
  area: number;
  taste?: Taste;
}

interface Group {
  members: number[];
  area: number;
}

/** What has no page yet, largest first. */
interface Rest {
  groups: Group[];
  singles: number[];
  area: number;
}

export function* fillPages(job: FillJob): Pausing<FillResult> {
  const { items, room } = job;
  const roomArea = room.width * room.height;
  const filler = new Filler(job);
  const order = sortItems(items, allOf(items), 'desca');
  const rest: Rest = { groups: [], singles: [], area: areaOf(items, order) };
  for (const members of unitsOf(
    job.groups.filter((group) => areaOf(items, group) <= roomArea),
    order,
  )) {
    if (members.length > 1) rest.groups.push({ members, area: areaOf(items, members) });
    else rest.singles.push(members[0]);
  }
  rest.groups.sort((a, b) => b.area - a.area);

  const pages: Placement[][] = [];
  const isPlaced = new Uint8Array(items.count);
  while (rest.area > 0 && filler.meter.spent <= job.mostWork) {
    yield;
    const pagesAllowed = job.mostPages - pages.length;
    const slack = pagesAllowed * roomArea - rest.area;
    if (slack < 0) break;
    const pagesToFill = Math.ceil(rest.area / roomArea) - (job.shrinks ? 1 : 0);
    const work = (job.work - filler.meter.spent) / Math.max(1, pagesToFill);
    const fineWaste = Math.min(slack / pagesAllowed / 2, job.shrinks ? job.fineWaste * roomArea : Infinity);
    let filling = yield* filler.fill(rest, rest.area <= roomArea ? rest.area : roomArea - fineWaste, work);
    if (filling.area === 0) {
      // The largest group has to be tried alone. If it fits no page even so, it is split.
      const group = rest.groups[0];
      if (!group) break;
      filling = yield* filler.fill({ groups: [group], singles: [], area: group.area }, group.area, work / 2);
      if (filling.area === 0) {
        rest.groups.shift();
        rest.singles = [...sortItems(items, [...group.members, ...rest.singles], 'desca')];
        continue;
      }
    }
    pages.push(filling.placements);
    for (const { index } of filling.placements) isPlaced[index] = 1;
    rest.groups = rest.groups.filter(({ members }) => !isPlaced[members[0]]);
    rest.singles = rest.singles.filter((item) => !isPlaced[item]);
    rest.area -= filling.area;
  }
  return { type: 'fill', pages: rest.area > 0 ? undefined : pages, spent: filler.meter.spent };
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

  /** The fullest page with the largest group on it that `work` finds, or the first that holds `enough` area. */
  *fill(rest: Rest, enough: number, work: number): Pausing<Filling> {
    const { meter, random, roomArea } = this;
    const { items, room } = this.job;
    const end = meter.spent + work;
    const { groups, area } = rest;
    const singles = this.sample(rest);
    meter.spend(5 * (groups.length + rest.singles.length));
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

  /** An even sample of the single items, with the largest in it. */
  private sample({ groups, singles, area }: Rest): number[] {
    const pages = groups.reduce((left, group) => left - group.area, area) / this.roomArea;
    const stride = Math.max(1, Math.floor(Math.min(pages / CHOICE_AREA, singles.length / CHOICE_ITEMS)));
    return Array.from({ length: Math.ceil(singles.length / stride) }, (_, i) => singles[i * stride]);
  }

  /** The largest group, and then the largest that still fit `area`, but for a few that chance passes over. */
  private chooseGroups(groups: Group[], area: number, byChance: boolean): number[][] {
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

/** Drops the groups that were placed only in part; everything, if the first is among them. */
function withoutSplit(groups: number[][], placements: Placement[]): Placement[] {
  const placed = new Set(membersOf(placements));
  const split = groups.filter((group) => !group.every((item) => placed.has(item)));
  if (split.length > 0 && split[0] === groups[0]) return [];
  const dropped = new Set(split.flat());
  return placements.filter(({ index }) => !dropped.has(index));
}
