import { PackError } from '../errors';
import { allOf, areaOf, extentOf, longestSideOf, membersOf } from '../items';
import { pageOf, roomFor } from '../pageRules';
import { createProblem, onPage } from '../problem';
import { finish, runVariant } from '../run';
import { sortItems } from '../sorts';
import type { KeptLayout, Layout, LayoutOptions, Rect } from '../types';
import type { Variant } from '../variants';
import type { SearchJob, SearchJobResult } from './jobs';

export type SearchStep =
  | { type: 'layout'; layout: Layout }
  | { type: 'progress'; fraction: number }
  | { type: 'jobs'; jobs: SearchJob[] };

export function* searchLayout(
  rects: readonly Rect[],
  given: LayoutOptions,
  kept?: KeptLayout,
): Generator<SearchStep, Layout, readonly SearchJobResult[] | undefined> {
  void kept;
  const problem = createProblem(rects, given);
  const { items, rules, options } = problem;
  const variant: Variant = {
    heuristic: options.heuristic === 'auto' ? 'maxrects-bl' : options.heuristic,
    sort: options.heuristic === 'grid' ? 'none' : options.sort === 'auto' ? 'descss' : options.sort,
    binChoice: options.binChoice === 'auto' ? 'bff' : options.binChoice,
  };
  const order = sortItems(items, allOf(items), variant.sort);
  let side = rules.shrink ? Math.sqrt(areaOf(items, order)) : Infinity;
  for (; ; side = side * 1.03 + 1) {
    const { limit } = rules;
    const room = {
      width: Math.min(limit.width, Math.ceil(side)),
      height: Math.min(limit.height, Math.ceil(side)),
    };
    const isFull = room.width === limit.width && room.height === limit.height;
    const contents = finish(runVariant(items, order, variant, room, isFull ? Infinity : 1));
    if (!contents) continue;
    if (contents.length > (options.maxPages ?? Infinity)) {
      throw new PackError('too-many-pages', `${contents.length} pages are needed.`, [], contents.length);
    }
    const bins = contents.map((placements) => ({
      ...pageOf(
        rules,
        roomFor(rules, extentOf(items, placements), longestSideOf(items, membersOf(placements))),
      ),
      placements: placements.map((placement) => onPage(problem, placement)),
      recipe: { ...pageOf(rules, room), heuristic: variant.heuristic, rotate: true },
    }));
    const layout = { bins, variant, splitGroups: [] };
    yield { type: 'layout', layout };
    return layout;
  }
}
