/** Makes pages smaller, each with the items that it has. */
import { areaOf, extentOf, membersOf } from '../../items';
import type { Items } from '../../types';
import { FINE_WASTE } from '../effort';
import { createPlan, rulesForPage, type Plan } from '../plan';
import type { ShrinkJob } from '../shrink';
import type { Stage, Track } from '../track';

/** The most pages that one batch works on. */
const MOST_PAGES = 16;

export function* shrinkPages(track: Track, work: number): Stage {
  const { problem, effort } = track;
  const { items, rules } = problem;
  const { batches, jobs, each } = track.divide(work);
  // Many narrow beams find a good width soonest. `best` has one already, and affords broad ones.
  const attempts = effort === 'best' ? 20 : 60;
  for (let batch = 0; batch < batches; batch++) {
    const plan = track.promising as Plan;
    const before = plan.pages;
    const list = wastefulPages(items, plan).flatMap(({ number, share }) => {
      const { placements, taste } = before[number];
      const count = Math.ceil(share * jobs);
      const jobWork = (share * jobs * each) / count;
      return Array.from({ length: count }, () => {
        const job: ShrinkJob = {
          type: 'shrink',
          items,
          members: membersOf(placements),
          rules: rulesForPage(rules, number, before.length),
          extent: extentOf(items, placements),
          taste,
          seed: track.nextSeed(),
          work: jobWork,
          attemptWork: jobWork / attempts,
          fineWaste: FINE_WASTE[effort],
        };
        return { number, job };
      });
    });
    const results = yield* track.run(list.map(({ job }) => job));
    results.forEach(({ placements, taste, isSmallest }, i) => {
      const { number } = list[i];
      const { pages } = track.promising as Plan;
      if (placements) track.offer(createPlan(problem, pages.with(number, { placements, taste, isSmallest })));
      else if (isSmallest) track.markSmallest(number);
    });
  }
}

/** The pages that waste most, each with its share of their waste. */
function wastefulPages(items: Items, plan: Plan): { number: number; share: number }[] {
  const worst = plan.pages
    .map(({ placements, isSmallest }, number) => {
      const { width, height } = plan.rooms[number];
      return {
        number,
        waste: isSmallest ? 0 : width * height - areaOf(items, membersOf(placements)),
      };
    })
    .sort((a, b) => b.waste - a.waste)
    .filter(({ waste }, rank, [first]) => rank < MOST_PAGES && waste > first.waste / 8);
  const total = worst.reduce((sum, { waste }) => sum + waste, 0);
  return worst.map(({ number, waste }) => ({ number, share: waste / total }));
}
