/** What steers one beam search. No setting suits every input, so each attempt draws its own. */
import type { Random } from '../../random';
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

const RANGES: Record<keyof Taste, [least: number, most: number]> = {
  step: [0.8, 3],
  lowStep: [0.2, 1],
  unfinished: [1.5, 8],
  across: [0.5, 1.6],
  down: [0.4, 2],
  area: [1, 8],
  length: [0.3, 3],
  tallness: [0.7, 1.4],
  narrowest: [0.42, 1],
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

/** Costs count sixteenths of a pixel of waste. Whole numbers keep a beam quick before it is optimised. */
export const PIXEL = 16;

/** A taste as costs. */
export interface Guide {
  step: number;
  lowStep: number;
  /** A step of this height or more costs `step`. */
  highStep: number;
  unfinished: number;
  across: number;
  down: number;
  narrowest: boolean;
  /** By kind. */
  rewards: number[];
}

/** A room that allows almost no waste must still weigh a step against it. */
const LEAST_WASTE = 0.004;

/** `wasteShare` is the share of the room that a good layout is expected to waste. */
export function guideFor(stock: Stock, taste: Taste, wasteShare: number): Guide {
  const meanArea = stock.area / stock.count;
  const meanSide = Math.sqrt(meanArea);
  const unit = PIXEL * meanArea * Math.max(wasteShare, LEAST_WASTE);
  const perArea = (unit * taste.area) / meanArea;
  const perLength = (unit * taste.length) / meanSide;
  const rewards: number[] = [];
  for (const { width, height, turnable } of stock.kinds) {
    const length = turnable ? width + height : 2 * (height * taste.tallness + width * (1 - taste.tallness));
    rewards.push(Math.round(perArea * width * height + perLength * length));
  }
  const step = Math.ceil(taste.step * unit);
  const lowStep = Math.ceil(PIXEL * taste.lowStep * meanSide);
  return {
    step,
    lowStep,
    highStep: Math.ceil(step / lowStep),
    unfinished: Math.round((taste.unfinished * unit) / meanSide),
    across: Math.round(PIXEL * taste.across),
    down: Math.round(PIXEL * taste.down),
    narrowest: taste.narrowest >= 0.5,
    rewards,
  };
}
