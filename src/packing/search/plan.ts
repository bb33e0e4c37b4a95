/** A whole layout as the search holds it, in the coordinates of the rooms. */
import { splitGroupsOf } from '../groups';
import { areaOf, extentOf, longestSideOf, membersOf } from '../items';
import { forLastPage, pageArea, pageOf, roomFor, type PageRules } from '../pageRules';
import { onPage, type Problem } from '../problem';
import type { Layout, LayoutBin, Placement, Recipe, Size } from '../types';
import type { Variant } from '../variants';
import type { Taste } from './beam/guide';

export interface Page {
  placements: Placement[];
  recipe?: Recipe;
  /** What steered the beam that filled it. */
  taste?: Taste;
  /** No smaller page could hold these items. */
  isSmallest?: boolean;
}

export interface Plan {
  pages: Page[];
  variant: Variant | undefined;
  rooms: Size[];
  area: number;
  /** The area if the last page wasted nothing. */
  promise: number;
  splitGroups: string[];
  /** The pages beyond `maxPages`. */
  excess: number;
}

export function rulesForPage(rules: PageRules, page: number, pages: number): PageRules {
  return pages > 1 && page === pages - 1 ? forLastPage(rules) : rules;
}

export function createPlan(problem: Problem, pages: Page[], variant?: Variant): Plan {
  const { items, rules, options } = problem;
  const rooms = pages.map(({ placements }, page) =>
    rules.shrink
      ? roomFor(
          rulesForPage(rules, page, pages.length),
          extentOf(items, placements),
          longestSideOf(items, membersOf(placements)),
        )
      : rules.limit,
  );
  const last = pages.length - 1;
  const beforeLast = rooms.slice(0, last).reduce((sum, room) => sum + pageArea(rules, room), 0);
  return {
    pages,
    variant,
    rooms,
    area: beforeLast + pageArea(rules, rooms[last]),
    promise: beforeLast + areaOf(items, membersOf(pages[last].placements)),
    splitGroups: splitGroupsOf(
      problem,
      pages.map(({ placements }) => placements),
    ),
    excess: Math.max(0, pages.length - (options.maxPages ?? Infinity)),
  };
}

/** Negative where `a` is better in a way that no shrinking could make up for. */
export function comparePaging(a: Plan, b: Plan): number {
  return (
    a.excess - b.excess || a.splitGroups.length - b.splitGroups.length || a.pages.length - b.pages.length
  );
}

export function isBetter(plan: Plan, than: Plan | undefined): boolean {
  return !than || (comparePaging(plan, than) || plan.area - than.area) < 0;
}

/** Whether `plan` is the better one to shrink, though it may be the larger as it stands. */
export function promisesMore(plan: Plan, than: Plan | undefined): boolean {
  return !than || (comparePaging(plan, than) || plan.promise - than.promise || plan.area - than.area) < 0;
}

export function toLayout(problem: Problem, { pages, rooms, variant, splitGroups }: Plan): Layout {
  const bins = pages.map(({ placements, recipe }, page) => {
    const { width, height } = pageOf(problem.rules, rooms[page]);
    const bin: LayoutBin = {
      width,
      height,
      placements: placements.map((placement) => onPage(problem, placement)),
    };
    if (recipe) bin.recipe = recipe;
    return bin;
  });
  return variant ? { bins, variant, splitGroups } : { bins, splitGroups };
}
