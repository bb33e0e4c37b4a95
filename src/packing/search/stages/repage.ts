/** Shares the items out anew, for fewer pages, fewer split groups or a smaller last page. */
import { areaOf, membersOf } from '../../items';
import type { Placement } from '../../types';
import { contendersFor } from '../contenders';
import { FINE_WASTE } from '../effort';
import type { FillJob } from '../fillPages';
import { createPlan } from '../plan';
import type { RuinJob, RuinState } from '../ruin';
import type { Stage, Track } from '../track';
import { race } from './race';

/** The work of placing one item by the narrowest beam. */
const FILL_WORK = 1500;
/** Past this, even one pass is not instant. */
const MOST_ITEMS_FOR_FAST_FILL = 3000;
/** With fewer items to a page than this, filling page by page saves none that ruin does not. */
const LEAST_ITEMS_FOR_FILL = 10;
/** With more items to a page than this, a few pages' ruin changes too little. */
const MOST_ITEMS_FOR_RUIN = 60;

export function* repage(track: Track, work: number): Stage {
  const { items, rules, groups, options } = track.problem;
  const perPage = items.count / track.plan.pages.length;
  const fillsFirst = perPage >= LEAST_ITEMS_FOR_FILL;
  // Ruin knows nothing of groups.
  const ruins = () => perPage <= MOST_ITEMS_FOR_RUIN && (groups.size === 0 || track.plan.excess > 0);

  if (fillsFirst) yield* fill(track, ruins() && track.canPageBetter() ? work / 2 : work);
  if (!fillsFirst || track.canPageBetter())
    yield* race(track, contendersFor(options), { work: work / 8, shrinks: false });
  if (ruins()) yield* ruin(track, fillsFirst ? work / 2 : work);
  if (!fillsFirst && (rules.shrink || groups.size > 0)) yield* fill(track, work / 2);
}

function* fill(track: Track, work: number): Stage {
  const { items, rules } = track.problem;
  const groups = [...track.problem.groups.values()];
  if (track.effort === 'fast' && items.count > MOST_ITEMS_FOR_FAST_FILL) return;
  const { batches, jobs, each } = track.divide(work);
  for (let batch = 0; batch < batches && track.plan.pages.length > 1 && !track.cannotBeat(); batch++) {
    const { pages, excess, splitGroups } = track.plan;
    // Groups give way where they cost more pages than are allowed.
    const choices = excess > 0 && groups.length > 0 ? [groups, []] : [groups];
    const list = Array.from({ length: Math.max(jobs, choices.length) }, (_, i): FillJob => ({
      type: 'fill',
      items,
      room: rules.limit,
      groups: choices[i % choices.length],
      mostPages: splitGroups.length > 0 ? items.count : pages.length - (rules.shrink ? 0 : 1),
      shrinks: rules.shrink || splitGroups.length > 0,
      fineWaste: FINE_WASTE[track.effort],
      seed: track.nextSeed(),
      work: each,
      mostWork: 3 * Math.max(each, FILL_WORK * items.count),
    }));
    for (const { pages } of yield* track.run(list)) if (pages) offerPages(track, pages);
  }
}

function* ruin(track: Track, work: number): Stage {
  const { items, rules } = track.problem;
  const { batches, jobs, each } = track.divide(work);
  let chains: RuinState[] = [];
  for (let batch = 0; batch < batches && track.plan.pages.length > track.fewestPages(); batch++) {
    const pages = track.plan.pages.map(({ placements }) => placements);
    const list = Array.from({ length: jobs }, (_, i): RuinJob => ({
      type: 'ruin',
      items,
      room: rules.limit,
      // A chain goes on only while it works on one page fewer than the best has.
      state: chains[i]?.pages.length === pages.length - 1 ? chains[i] : { pages, pool: [], weights: [] },
      leastPages: track.fewestPages(),
      seed: track.nextSeed(),
      work: each,
    }));
    const results = yield* track.run(list);
    chains = results.map(({ state }) => state);
    for (const { pages } of results) if (pages) offerPages(track, pages);
  }
}

/** The emptiest page goes last. */
function offerPages(track: Track, contents: Placement[][]): void {
  const { problem } = track;
  const areas = contents.map((placements) => areaOf(problem.items, membersOf(placements)));
  const pages = contents.map((placements) => ({ placements }));
  pages.push(...pages.splice(areas.lastIndexOf(areas.reduce((a, b) => Math.min(a, b))), 1));
  track.offer(createPlan(problem, pages));
}
