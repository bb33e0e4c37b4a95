/** What steers one beam search. No setting suits every input, so each attempt draws its own. */
import type { Random } from '../random';
import type { Stock } from './stock';

/** Free of units, so that a taste that worked can be tried again on a tighter target. */
export interface Taste {
  /** The cost of a step in the skyline, and of each pixel of a step so low that it is cheap to level. */
  step: number;
  lowStep: number;
  /** The cost of width that has yet to reach the far edge. */
  unfinished: number;
  /** The weights of what sums of sides must leave over in a gap's width, and in the height above it. */
  across: number;
  down: number;
  /** The rewards for placing area, and for placing long sides: small items are worth saving for the end. */
  area: number;
  length: number;
  /** For items that may not turn: the share of the reward for length that goes to height. */
  tallness: number;
  /** From one half up, the narrowest gap is filled first, not the lowest. */
  narrowest: number;
  /** From one half up, the search works rightwards, not downwards. */
  transposed: number;
}

export const RANGES: Record<keyof Taste, [least: number, most: number]> = {
  step: [0.7, 4],
  lowStep: [0.2, 1],
  unfinished: [0, 2],
  across: [0, 1],
  down: [0, 1],
  area: [1, 14],
  length: [0, 8],
  tallness: [0.3, 1],
  narrowest: [0, 0.7],
  transposed: [0, 1],
};

const TRAITS = Object.keys(RANGES) as (keyof Taste)[];

/** A new taste, or one that keeps most of `parent`. */
export function drawTaste(random: Random, parent?: Taste): Taste {
  const taste = { ...parent } as Taste;
  for (const trait of TRAITS) {
    const [least, most] = RANGES[trait];
    if (!parent || random.below(4) === 0) taste[trait] = least + (most - least) * random.fraction();
  }
  return taste;
}

/** A taste in pixels of waste. */
export interface Guide {
  step: number;
  lowStep: number;
  unfinished: number;
  across: number;
  down: number;
  narrowest: boolean;
  /** By kind. */
  rewards: Float64Array;
}

/** `wasteShare` is the share of the room that a good layout is expected to waste. */
export function guideFor(stock: Stock, taste: Taste, wasteShare: number): Guide {
  const meanArea = stock.area / stock.count;
  const meanSide = Math.sqrt(meanArea);
  const unit = meanArea * Math.max(wasteShare, TUNE.floor);
  const rewards = new Float64Array(stock.kinds.length);
  stock.kinds.forEach(({ width, height, turnable }, kind) => {
    const length = turnable ? width + height : 2 * (height * taste.tallness + width * (1 - taste.tallness));
    rewards[kind] = unit * ((taste.area * width * height) / meanArea + (taste.length * length) / meanSide);
  });
  return {
    step: taste.step * unit,
    lowStep: taste.lowStep * meanSide,
    unfinished: (taste.unfinished * unit) / meanSide,
    across: taste.across,
    down: taste.down,
    narrowest: taste.narrowest >= 0.5,
    rewards,
  };
}
export const TUNE: Record<string, number> = {
  floor: 0.005,
  kids: 3,
  raise: 3,
  reuse: 0.5,
  near: 0.3,
  attempts: 100,
  up: 1.6,
  dn: 0.75,
  ming: 0.02,
  tour: 2,
  bestAttempts: 20,
};
