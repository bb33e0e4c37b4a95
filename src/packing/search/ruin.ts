/**
 * Saves pages by ruin and recreate. The emptiest page's items go into a pool. Each move empties parts of a few
 * pages into the pool too, and puts back what fits. An item grows heavier while it waits, so the search comes
 * to place the awkward ones and leave out easy ones.
 */
import { membersOf, placedHeight, placedWidth, smallestSideOf } from '../items';
import { Random } from '../random';
import type { Pausing } from '../run';
import type { Items, Placement, Size } from '../types';

import { Meter } from './meter';
import { Sheet } from './sheet';

/** Where a search stands, so that a later job can go on from there. */
export interface RuinState {
  pages: Placement[][];
  pool: number[];
  /** By item; empty at the start. */
  weights: number[];
}

export interface RuinJob {
  type: 'ruin';
  items: Items;
  room: Size;
  state: RuinState;
  leastPages: number;
  seed: number;
  work: number;
}

export interface RuinResult {
  type: 'ruin';
  /** The last whole layout, if any had fewer pages than the first. */
  pages?: Placement[][];
  state: RuinState;
  spent: number;
}

export function* ruinAndRecreate(job: RuinJob): Pausing<RuinResult> {
  const meter = new Meter(job.work);
  const search = new Ruin(job, meter);
  let pages: Placement[][] | undefined;
  if (search.pool.length === 0) search.dropEmptiestPage();
  while (!meter.isSpent) {
    if (meter.isPauseDue()) yield;
    search.move();
    if (search.pool.length > 0) continue;
    pages = search.state().pages.filter((page) => page.length > 0);
    if (pages.length <= job.leastPages) break;
    search.dropEmptiestPage();
  }
  return { type: 'ruin', pages, state: search.state(), spent: meter.spent };
}

/** The most items that a move takes from one page. */
const DEEPEST = 24;
/** What a waiting item's weight gains in each move, as a share of its area. */
const WEIGHT_GROWTH = 0.002;
/** The worth of gathering free space on few pages, and the most that a move may lose, both in pages. */
const CONCENTRATION = 0.2;
const TOLERANCE = 0.008;
/** The chance of overlooking a place. */
const BLINK = 0.1;

class Ruin {
  pool: number[];
  private sheets: Sheet[];
  private readonly items: Items;
  private readonly random: Random;
  private readonly roomArea: number;
  private readonly smallest: number;
  private readonly weights: Float64Array;
  private readonly keys: Float64Array;

  constructor(
    { items, room, state, seed }: RuinJob,
    private readonly meter: Meter,
  ) {
    this.items = items;
    this.random = new Random(seed);
    this.roomArea = room.width * room.height;
    this.smallest = smallestSideOf(items, [...state.pool, ...membersOf(state.pages.flat())]);
    this.pool = [...state.pool];
    this.sheets = state.pages.map((page) =>
      page.reduce((sheet, next) => this.put(sheet, next), Sheet.empty(room)),
    );
    this.weights = Float64Array.from(items.width, (_, item) => state.weights[item] ?? this.shareOf(item));
    this.keys = new Float64Array(items.count);
  }

  state(): RuinState {
    return {
      pages: this.sheets.map((sheet) => sheet.placements()),
      pool: this.pool,
      weights: [...this.weights],
    };
  }

  dropEmptiestPage(): void {
    const emptiest = this.sheets.reduce((a, b) => (b.usedArea < a.usedArea ? b : a));
    this.sheets = this.sheets.filter((sheet) => sheet !== emptiest);
    this.pool = membersOf(emptiest.placements());
    this.weights.forEach((_, item) => (this.weights[item] = this.shareOf(item)));
  }

  move(): void {
    const { random, weights, keys } = this;
    const sheets = this.sheets.slice();
    const loose = this.pool.slice();
    for (let pages = random.between(2, 4); pages > 0; pages--) {
      let page = random.below(sheets.length);
      const rival = random.below(2) ? random.below(sheets.length) : page;
      if (sheets[rival].usedArea < sheets[page].usedArea) page = rival;
      sheets[page] = this.ruin(sheets[page], loose);
    }
    const byWeight = random.below(4) > 0;
    const noise = 1.5 * random.fraction();
    for (const item of loose)
      keys[item] = (byWeight ? weights[item] : this.shareOf(item)) * (1 + noise * random.fraction());
    sortByKey(loose, keys);

    const allowed = this.weightOf(this.pool) + TOLERANCE * random.fraction();
    const hopeless = allowed + CONCENTRATION / 2;
    const rule = random.below(3);
    const pool: number[] = [];
    let lost = 0;
    for (let i = 0; i < loose.length && lost <= hopeless; i++) {
      if (this.insert(loose[i], sheets, rule)) continue;
      pool.push(loose[i]);
      lost += weights[loose[i]];
    }
    const gathered = CONCENTRATION * (this.concentration(sheets) - this.concentration(this.sheets));
    if (pool.length === 0 || lost <= Math.min(hopeless, allowed + gathered)) {
      this.sheets = sheets;
      this.pool = pool;
    }
    for (const item of this.pool) weights[item] += WEIGHT_GROWTH * this.shareOf(item);
    this.meter.spend(100 + 4 * sheets.length + 20 * loose.length + ((loose.length * loose.length) >> 2));
  }

  private shareOf(item: number): number {
    return (this.items.width[item] * this.items.height[item]) / this.roomArea;
  }

  private weightOf(pool: number[]): number {
    let sum = 0;
    for (const item of pool) sum += this.weights[item];
    return sum;
  }

  /** Greater where the free space lies on few pages. */
  private concentration(sheets: Sheet[]): number {
    let sum = 0;
    for (const { usedArea } of sheets) sum += (usedArea / this.roomArea) * (usedArea / this.roomArea);
    return sum;
  }

  /** Takes a page's last items off it. */
  private ruin(sheet: Sheet, loose: number[]): Sheet {
    const { random } = this;
    const depth = random.below(2) ? DEEPEST : 1 + random.below(Math.min(sheet.count, DEEPEST));
    for (let i = 0; i < depth && sheet.last && sheet.previous; i++) {
      loose.push(sheet.last.index);
      sheet = sheet.previous;
    }
    return sheet;
  }

  /** The rules favour the least short side left, the least sliver left, and the fullest page. */
  private insert(item: number, sheets: Sheet[], rule: number): boolean {
    const { items, random } = this;
    const width = items.width[item];
    const height = items.height[item];
    const ways = items.turnable[item] + 1;
    const short = Math.min(width, height);
    const long = Math.max(width, height);
    let bestScore = Infinity;
    let bestPage = -1;
    let bestAt = 0;
    let rotated = false;
    let work = sheets.length;
    for (let page = 0; page < sheets.length; page++) {
      const { free, shortRoom, longRoom, usedArea } = sheets[page];
      if (shortRoom < short || longRoom < long) continue;
      work += free.length;
      for (let i = 0; i < free.length; i += 4) {
        for (let way = 0; way < ways; way++) {
          const across = free[i + 2] - (way ? height : width);
          const down = free[i + 3] - (way ? width : height);
          if ((across | down) < 0) continue;
          const score =
            rule === 0
              ? Math.min(across, down) + Math.max(across, down) / 64
              : rule === 1
                ? Math.min(across * free[i + 3], down * free[i + 2]) + (across + down) / 8
                : Math.min(across, down) - usedArea;
          if (score >= bestScore || (bestPage >= 0 && random.fraction() < BLINK)) continue;
          bestScore = score;
          bestPage = page;
          bestAt = i;
          rotated = way === 1;
        }
      }
    }
    this.meter.spend(work);
    if (bestPage < 0) return false;
    const { free } = sheets[bestPage];
    sheets[bestPage] = this.put(sheets[bestPage], {
      index: item,
      x: free[bestAt],
      y: free[bestAt + 1],
      rotated,
    });
    return true;
  }

  private put(sheet: Sheet, placement: Placement): Sheet {
    this.meter.spend(50 + 3 * sheet.free.length);
    return sheet.with(
      placement,
      placedWidth(this.items, placement),
      placedHeight(this.items, placement),
      this.smallest,
    );
  }
}

/** Greatest key first. The lists are short, and nearly always too short for the built-in sort to pay. */
function sortByKey(list: number[], keys: Float64Array): void {
  for (let i = 1; i < list.length; i++) {
    const item = list[i];
    let j = i;
    for (; j > 0 && keys[list[j - 1]] < keys[item]; j--) list[j] = list[j - 1];
    list[j] = item;
  }
}
