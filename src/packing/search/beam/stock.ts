/** The items of one search, with equal sizes grouped. */
import { bunchBy, sizeKey } from '../../items';
import type { Items, Placement, Size } from '../../types';

/** Items that are alike. `members` keep the order in which they were given. */
export interface Kind extends Size {
  turnable: boolean;
  members: number[];
}

/** A kind, lying one way. */
export interface Shape extends Size {
  kind: number;
}

/** A shape at a place, after the ones before it. Layouts that begin alike share their beginning. */
export interface Trail {
  shape: Shape;
  x: number;
  y: number;
  previous: Trail | undefined;
}

/** Lengths past this are taken to be sums of sides. */
const LONGEST_SUM = 8192;

/**
 * For each length, how much of it is left over, at least, when sides are laid along it. Lengths past the end
 * of the table leave nothing.
 */
function remaindersOf(sides: Set<number>, longest: number): number[] {
  const table = [0];
  // The sides that are not themselves sums of others.
  const basis: number[] = [];
  // After as many sums in a row as the shortest side is long, every length is a sum.
  let run = 0;
  for (let length = 1; length <= Math.min(longest, LONGEST_SUM) && (run === 0 || run < basis[0]); length++) {
    let i = 0;
    while (i < basis.length && table[length - basis[i]] > 0) i++;
    if (i === basis.length && sides.has(length)) basis.push(length);
    run = i < basis.length ? run + 1 : 0;
    table.push(run > 0 ? 0 : table[length - 1] + 1);
  }
  return table;
}

export function remainder(table: number[], length: number): number {
  return length < table.length ? table[length] : 0;
}

export class Stock {
  readonly kinds: Kind[];
  /** From the narrowest to the widest. */
  readonly shapes: Shape[];
  readonly lowestFirst: Shape[];
  /** By kind. */
  readonly counts: Int32Array;
  readonly count: number;
  readonly area: number;
  /** Remainders of widths and of heights. */
  readonly across: number[];
  readonly down: number[];

  /** A transposed stock swaps x and y, so that a search that works downwards works rightwards. */
  constructor(
    private readonly items: Items,
    members: readonly number[],
    limit: Size,
    readonly transposed = false,
  ) {
    const [widths, heights] = transposed ? [items.height, items.width] : [items.width, items.height];
    const keyOf = (item: number) =>
      items.turnable[item] && widths[item] < heights[item]
        ? sizeKey(heights[item], widths[item], 1)
        : sizeKey(widths[item], heights[item], items.turnable[item]);
    this.kinds = bunchBy(members, keyOf).map((alike) => ({
      width: widths[alike[0]],
      height: heights[alike[0]],
      turnable: items.turnable[alike[0]] === 1,
      members: alike,
    }));
    this.shapes = [];
    this.kinds.forEach(({ width, height, turnable }, kind) => {
      this.shapes.push({ kind, width, height });
      if (turnable) this.shapes.push({ kind, width: height, height: width });
    });
    this.shapes.sort((a, b) => a.width - b.width || a.height - b.height);
    this.counts = Int32Array.from(this.kinds, (kind) => kind.members.length);
    this.count = members.length;
    this.area = this.kinds.reduce((sum, kind) => sum + kind.width * kind.height * kind.members.length, 0);
    const longest = Math.max(limit.width, limit.height);
    this.lowestFirst = this.shapes.toSorted((a, b) => a.height - b.height);
    this.across = remaindersOf(new Set(this.shapes.map(({ width }) => width)), longest);
    this.down = remaindersOf(new Set(this.shapes.map(({ height }) => height)), longest);
  }

  /** Roughly the work of making a stock. */
  get work(): number {
    return 20_000 + 40 * this.count + 200 * this.shapes.length;
  }

  /** Gives each shape of a trail to an item of its kind. */
  placementsOf(last: Trail | undefined): Placement[] {
    const steps: Trail[] = [];
    for (let step = last; step; step = step.previous) steps.push(step);
    const used = new Int32Array(this.kinds.length);
    return steps.reverse().map(({ shape, x, y }) => {
      const index = this.kinds[shape.kind].members[used[shape.kind]++];
      return this.transposed
        ? { index, x: y, y: x, rotated: shape.height !== this.items.width[index] }
        : { index, x, y, rotated: shape.width !== this.items.width[index] };
    });
  }
}
