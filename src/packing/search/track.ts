/** The search for one problem, an effort at a time. Each effort goes on from the best of the one before. */
import { leastPages, pagesByArea } from '../bounds';
import { allOf, areaOf, extentOf, membersOf } from '../items';
import type { Problem } from '../problem';
import type { Placement } from '../types';
import type { Effort, Variant } from '../variants';
import { contendersFor, isAllAuto, YARDSTICK_ITEMS, YARDSTICKS } from './contenders';
import { BATCH, jobWork, workFor } from './effort';
import { TUNE } from './guide';
import { startJob, type SearchJob, type SearchJobResult } from './jobs';
import { comparePaging, createPlan, isBetter, rulesForPage, type Plan } from './plan';
import type { RuinState } from './ruin';
import type { ShrinkJob } from './shrink';
import { attemptsFor, passCost, shrinkVariant, startVariant } from './tryVariant';

/** Yields jobs for its driver to answer, or nothing, to pause. */
type Work<Result = void> = Generator<SearchJob[] | undefined, Result, readonly SearchJobResult[] | undefined>;

/** The work of placing one item by MaxRects. */
const PASS_WORK = 450;
/** Beyond this many items a page, a few pages' ruin changes too little. */
const MOST_ITEMS_FOR_RUIN = 60;
/** Below this many items a page, filling page by page saves none that ruin does not. */
const LEAST_ITEMS_FOR_FILL = 10;

export class Track {
  best: Plan | undefined;
  /** The share of the current effort that is done. */
  progress = 0;

  private effort: Effort = 'fast';
  private work = 0;
  private seed = 0;
  private fewest: number | undefined;
  private readonly members: number[];

  constructor(readonly problem: Problem) {
    this.members = allOf(problem.items);
  }

  /** Whether nothing that this track could find would beat `plan`. */
  cannotBeat(plan: Plan | undefined): boolean {
    if (!plan || plan.splitGroups.length > 0) return false;
    if (plan.pages.length > 1 && plan.pages.length < this.fewestPages(plan)) return true;
    if (!this.problem.rules.shrink) return plan.pages.length <= this.fewestPages(plan);
    return plan.pages.length === 1 && plan.pages[0].isSmallest === true && plan === this.best;
  }

  offer(plan: Plan): void {
    if (isBetter(plan, this.best)) this.best = plan;
  }

  *improve(effort: Effort): Work {
    const { items, options, rules } = this.problem;
    this.effort = effort;
    this.progress = 0;
    this.work = workFor(effort, items.count, items.turnable.includes(1), rules.shrink);
    const contenders = contendersFor(options);
    if (!isAllAuto(options)) return yield* this.race(contenders, 2 * this.work, rules.shrink);

    if (!this.best) yield* this.race(contenders, 0, false);
    if (this.plan.pages.length > 1 && effort !== 'best') yield* this.race(contenders, this.work / 4, false);
    if (this.plan.pages.length > 1) yield* this.repage(rules.shrink ? this.work / 2 : this.work);
    if (rules.shrink) yield* this.shrink(this.work * (1 - this.progress));
    if (effort === 'normal' && items.count <= YARDSTICK_ITEMS)
      yield* this.race(YARDSTICKS, Infinity, rules.shrink);
  }

  private get plan(): Plan {
    return this.best as Plan;
  }

  private fewestPages({ pages }: Plan): number {
    const { items, rules } = this.problem;
    if (pages.length === pagesByArea(items, this.members, rules.limit)) return pages.length;
    return (this.fewest ??= leastPages(items, this.members, rules.limit));
  }

  /** `best` hands its jobs to the driver, which may have threads. */
  private *run<Job extends SearchJob>(
    jobs: Job[],
    work: number,
  ): Work<Extract<SearchJobResult, Pick<Job, 'type'>>[]> {
    const results = [...((this.effort === 'best' && jobs.length > 0 ? yield jobs : undefined) ?? [])];
    for (const job of jobs.slice(results.length)) results.push(yield* startJob(job));
    this.progress = Math.min(1, this.progress + work / this.work);
    return results as Extract<SearchJobResult, Pick<Job, 'type'>>[];
  }

  /** Tries the first variant, and as many more as `work` pays for. */
  private *race(variants: Variant[], work: number, shrinks: boolean): Work {
    const { problem, effort } = this;
    // The bin choice makes no difference to a variant that needs one page.
    const settled = new Set<string>();
    const nameOf = ({ heuristic, sort }: Variant) => `${heuristic} ${sort}`;
    let batch: Extract<SearchJob, { type: 'variant' }>[] = [];
    for (const [i, variant] of variants.entries()) {
      if (this.cannotBeat(this.best)) return;
      if (settled.has(nameOf(variant))) continue;
      const cost = passCost(problem.items, variant);
      const attempts = shrinks ? attemptsFor(cost, effort) : 0;
      const price = PASS_WORK * cost * (1 + attempts);
      if (i > 0 && price > work) continue;
      work -= price;
      if (effort === 'best') {
        if (this.plan.pages.length === 1) settled.add(nameOf(variant));
        if (batch.push({ type: 'variant', problem, variant, attempts }) < BATCH) continue;
        for (const { plan } of yield* this.run(batch, (BATCH * price) / 2)) this.offer(plan);
        batch = [];
        continue;
      }
      const first = yield* startVariant(problem, variant);
      this.offer(first);
      yield;
      if (first.pages.length === 1) settled.add(nameOf(variant));
      if (shrinks && comparePaging(first, this.plan) === 0)
        this.offer(yield* shrinkVariant(problem, first, variant, attempts));
    }
    for (const { plan } of yield* this.run(batch, 0)) this.offer(plan);
  }

  /** How to spend `work`: as one job, or for `best` as several batches. */
  private divide(work: number): { batches: number; jobs: number; each: number } {
    if (this.effort !== 'best') return { batches: 1, jobs: 1, each: work };
    const batches = Math.ceil(work / (BATCH * jobWork(this.members.length)));
    return { batches, jobs: BATCH, each: work / (batches * BATCH) };
  }

  /** Shares the items out anew, for fewer pages, fewer split groups or a smaller last page. */
  private *repage(work: number): Work {
    const { items, rules, groups } = this.problem;
    const { batches, jobs, each } = this.divide(work);
    const common = { items, room: rules.limit };
    let chains: RuinState[] = [];
    for (let batch = 0; batch < batches && !this.cannotBeat(this.best); batch++) {
      const { pages, excess, splitGroups } = this.plan;
      if (pages.length === 1) return;
      const fewest = this.fewestPages(this.plan);
      const perPage = items.count / pages.length;
      const ruins =
        pages.length > fewest && perPage <= MOST_ITEMS_FOR_RUIN && (groups.size === 0 || excess > 0);
      const fills = !ruins || rules.shrink || groups.size > 0 || perPage >= LEAST_ITEMS_FOR_FILL;
      const share = ruins && fills ? each / 2 : each;
      const mostPages = splitGroups.length > 0 ? Infinity : pages.length - (rules.shrink ? 0 : 1);
      const fresh = { pages: pages.map(({ placements }) => placements), pool: [], weights: [] };
      const list: SearchJob[] = [];
      for (let i = 0; i < jobs; i++) {
        const seed = this.seed++;
        // A chain goes on only while it works on one page fewer than the best has.
        const state = chains[i]?.pages.length === pages.length - 1 ? chains[i] : fresh;
        // Groups give way where they cost more pages than are allowed.
        const kept = excess > 0 && seed % 2 === 1 ? [] : [...groups.values()];
        if (ruins) list.push({ type: 'ruin', ...common, state, leastPages: fewest, seed, work: share });
        if (fills)
          list.push({
            type: 'fill',
            ...common,
            groups: kept,
            mostPages,
            shrinks: rules.shrink,
            seed,
            work: share,
          });
      }
      const results = yield* this.run(list, jobs * each);
      chains = results.flatMap((result) => (result.type === 'ruin' ? [result.state] : []));
      for (const result of results) if ('pages' in result && result.pages) this.offerPages(result.pages);
    }
  }

  private offerPages(pages: Placement[][]): void {
    const { problem } = this;
    const areas = pages.map((placements) => areaOf(problem.items, membersOf(placements)));
    const emptiest = areas.lastIndexOf(areas.reduce((a, b) => Math.min(a, b)));
    const ordered = [...pages.toSpliced(emptiest, 1), pages[emptiest]];
    this.offer(
      createPlan(
        problem,
        ordered.map((placements) => ({ placements })),
      ),
    );
  }

  private *shrink(work: number): Work {
    const { problem } = this;
    const { items, rules } = problem;
    const { batches, jobs, each } = this.divide(work);
    for (let batch = 0; batch < batches; batch++) {
      const { plan } = this;
      const shares = wasteShares(problem, plan);
      const list: ShrinkJob[] = [];
      const numbers: number[] = [];
      for (const [number, { placements, taste }] of plan.pages.entries()) {
        const pageWork = shares[number] * jobs * each;
        const count = Math.min(jobs, Math.ceil(shares[number] * jobs));
        for (let i = 0; i < count; i++) {
          numbers.push(number);
          list.push({
            type: 'shrink',
            items,
            members: membersOf(placements),
            rules: rulesForPage(rules, number, plan.pages.length),
            extent: extentOf(items, placements),
            taste,
            seed: this.seed++,
            work: pageWork / count,
            attemptWork: pageWork / count / (this.effort === 'best' ? TUNE.bestAttempts : TUNE.attempts),
          });
        }
      }
      if (list.length === 0) return;
      for (const [i, { placements, taste, isSmallest }] of (yield* this.run(list, jobs * each)).entries()) {
        const { pages } = this.plan;
        if (placements)
          this.offer(createPlan(problem, pages.with(numbers[i], { placements, taste, isSmallest })));
        else if (isSmallest)
          this.best = { ...this.plan, pages: pages.with(numbers[i], { ...pages[numbers[i]], isSmallest }) };
      }
    }
  }
}

/** Each page's share of the waste that shrinking might remove. Shares too small to be of use are 0. */
function wasteShares({ items }: Problem, { pages, rooms }: Plan): number[] {
  const wastes = pages.map(({ placements, isSmallest }, page) =>
    isSmallest ? 0 : rooms[page].width * rooms[page].height - areaOf(items, membersOf(placements)),
  );
  const worst = wastes
    .toSorted((a, b) => b - a)
    .slice(0, 16)
    .filter((waste, _, [most]) => waste > most / 8);
  const total = worst.reduce((a, b) => a + b, 0);
  let left = worst.length;
  return wastes.map((waste) => (waste >= (worst.at(-1) ?? Infinity) && left-- > 0 ? waste / total : 0));
}
