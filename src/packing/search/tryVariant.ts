/** Lays a problem out with one of the paper's variants, on pages as small as that variant can make them. */
import { runWithGroups } from '../groups';
import { allOf, areaOf, countKinds, extentOf, longestSideOf, membersOf } from '../items';
import { pageOf, roundUp } from '../pageRules';
import type { Problem } from '../problem';
import { Random } from '../random';
import { runVariant, type Pausing } from '../run';
import { sortItems } from '../sorts';
import type { Items, Placement, Recipe, Size } from '../types';
import type { Effort, Variant } from '../variants';
import { Descent } from './descent';
import { createPlan, isBetter, rulesForPage, type Plan } from './plan';
import { PageSizes } from './sizes';
import { Stock } from './beam/stock';

/** The page sizes that a variant tries: as many as `cost` pays for, within bounds. */
const ATTEMPTS: Record<Effort, { least: number; most: number; cost: number }> = {
  fast: { least: 2, most: 12, cost: 8000 },
  normal: { least: 5, most: 24, cost: 60_000 },
  best: { least: 10, most: 200, cost: 120_000 },
};

/** The cost of one pass, in items placed by MaxRects; each takes a microsecond or two. */
export function passCost(items: Items, { heuristic, sort }: Variant): number {
  const kinds = sort === 'global' ? countKinds(items) : 0;
  return (20 + items.count) * (heuristic === 'maxrects-cp' ? 3 : 1) * (1 + kinds / 16);
}

export function attemptsFor(cost: number, effort: Effort): number {
  const allowed = ATTEMPTS[effort];
  return Math.max(allowed.least, Math.min(allowed.most, Math.floor(allowed.cost / cost)));
}

function recipeOf({ items, rules }: Problem, { heuristic }: Variant, room: Size): Recipe {
  const { width, height } = pageOf(rules, room);
  return { heuristic, width, height, rotate: items.turnable.includes(1) };
}

/** Where one page may do: a squarish room that the items would fill to four fifths, then one as high as can be. */
function roomyGuesses({ items, rules }: Problem, members: readonly number[]): Size[] {
  const { limit } = rules;
  const area = 1.25 * areaOf(items, members);
  if (!rules.shrink || area > limit.width * limit.height) return [];
  const side = Math.max(Math.sqrt(area), longestSideOf(items, members));
  const width = Math.min(limit.width, roundUp(rules, Math.max(side, area / limit.height)));
  const height = Math.min(limit.height, roundUp(rules, Math.max(side, area / width)));
  return [height, limit.height].map((height) => ({ width, height }));
}

/** The variant's first layout. */
export function* startVariant(problem: Problem, variant: Variant): Pausing<Plan> {
  const { items, rules } = problem;
  const planOf = (pages: Placement[][], room: Size) => {
    const recipe = recipeOf(problem, variant, room);
    return createPlan(
      problem,
      pages.map((placements) => ({ placements, recipe })),
      variant,
    );
  };
  const order = sortItems(items, allOf(items), variant.sort);
  for (const guess of roomyGuesses(problem, order)) {
    const onePage = yield* runVariant(items, order, variant, guess, 1);
    if (onePage) return planOf(onePage, guess);
  }

  // Every item fits the largest room, so this run succeeds.
  const plan = planOf((yield* runVariant(items, order, variant, rules.limit)) ?? [], rules.limit);
  if (plan.splitGroups.length === 0) return plan;
  const groupOrder = variant.sort === 'global' ? sortItems(items, order, 'descss') : order;
  const grouped = planOf(yield* runWithGroups(problem, groupOrder, variant), rules.limit);
  return isBetter(grouped, plan) ? grouped : plan;
}

/** Shrinks the last page of `startVariant`'s layout, and any other that is poorly filled. */
export function* shrinkVariant(
  problem: Problem,
  plan: Plan,
  variant: Variant,
  attempts: number,
): Pausing<Plan> {
  const { items, rules } = problem;
  if (!rules.shrink) return plan;
  const pages = [...plan.pages];
  for (const [number, { placements }] of plan.pages.entries()) {
    const members = membersOf(placements).sort((a, b) => a - b);
    const { width, height } = plan.rooms[number];
    if (number < pages.length - 1 && areaOf(items, members) > 0.8 * width * height) continue;
    const order = sortItems(items, members, variant.sort);
    const sizes = new PageSizes(
      rulesForPage(rules, number, pages.length),
      new Stock(items, members, rules.limit),
    );
    const hopedWaste = Math.min(0.1, 0.8 / Math.sqrt(members.length));
    const descent = new Descent(sizes, extentOf(items, placements), new Random(number), hopedWaste);
    for (let attempt = 0; attempt < attempts; attempt++) {
      yield;
      const room = descent.nextRoom();
      if (!room) {
        pages[number] = { ...pages[number], isSmallest: true };
        break;
      }
      const found = (yield* runVariant(items, order, variant, room, 1))?.[0];
      if (descent.report(found && extentOf(items, found)) && found)
        pages[number] = { placements: found, recipe: recipeOf(problem, variant, room) };
    }
  }
  return createPlan(problem, pages, variant);
}

export interface VariantJob {
  type: 'variant';
  problem: Problem;
  variant: Variant;
  attempts: number;
}

export interface VariantResult {
  type: 'variant';
  plan: Plan;
}

export function* tryVariant({ problem, variant, attempts }: VariantJob): Pausing<VariantResult> {
  const first = yield* startVariant(problem, variant);
  return { type: 'variant', plan: yield* shrinkVariant(problem, first, variant, attempts) };
}
