/** The search for one problem, an effort at a time. Each effort goes on from the best of the one before. */
import { leastPages, pagesByArea } from '../bounds';
import { allOf, areaOf, extentOf, membersOf } from '../items';
import type { Problem } from '../problem';
import type { Placement } from '../types';
import type { Effort, Variant } from '../variants';
import { contendersFor, isAllAuto, SKETCH, yardstickItems, YARDSTICKS } from './contenders';
import { BATCH, FINE_WASTE, jobWork, workFor } from './effort';
import { TUNE } from './guide';
import { startJob, type SearchJob, type SearchJobResult } from './jobs';
import { comparePaging, createPlan, isBetter, rulesForPage, type Plan } from './plan';
import type { FillJob } from './fillPages';
import type { RuinJob, RuinState } from './ruin';
import type { ShrinkJob } from './shrink';
import { attemptsFor, passCost, shrinkVariant, startVariant } from './tryVariant';

/** Yields jobs for its driver to answer, or nothing, to pause. */
type Work<Result = void> = Generator<SearchJob[] | undefined, Result, readonly SearchJobResult[] | undefined>;

type ResultOf<Job extends SearchJob> = Extract<SearchJobResult, Pick<Job, 'type'>>;

/** The work of placing one item by MaxRects. */
const PASS_WORK = 450;
/** Beyond this many items a page, a few pages' ruin changes too little. */
const MOST_ITEMS_FOR_RUIN = 60;
/** Below this many items a page, filling page by page saves none that ruin does not. */
const LEAST_ITEMS_FOR_FILL = 10;

const MUCH_WASTE = 0.05;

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
    this.work = workFor(effort, items.count, rules.shrink);
    const contenders = contendersFor(options);
    if (!isAllAuto(options)) return yield* this.race(contenders, 2 * this.work, rules.shrink);

    const { work } = this;
    if (!this.best) yield* this.race([SKETCH], 0, false);
    if (this.plan.pages.length > 1) yield* this.repage(contenders, rules.shrink ? work / 2 : work);
    if (rules.shrink) yield* this.shrink(work * Math.max(0.3, 1 - this.progress));
    if (effort === 'fast') return;
    // A beam wastes much only on odd shapes, which may suit one of the paper's variants better.
    if (rules.shrink && (effort === 'best' || this.wasteShare() > MUCH_WASTE))
      yield* this.race(contenders, work / 16, true);
    if (effort === 'normal' && items.count <= yardstickItems(rules.shrink))
      yield* this.race(YARDSTICKS, Infinity, rules.shrink);
  }

  private wasteShare(): number {
    const rooms = this.plan.rooms.reduce((sum, { width, height }) => sum + width * height, 0);
    return 1 - areaOf(this.problem.items, this.members) / rooms;
  }

  private get plan(): Plan {
    return this.best as Plan;
  }

  private fewestPages({ pages }: Plan): number {
    const { items, rules } = this.problem;
    const byArea = pagesByArea(items, this.members, rules.limit);
    // The dearer bound gains only where items are large.
    if (pages.length === byArea || items.count > 20 * pages.length) return byArea;
    return (this.fewest ??= leastPages(items, this.members, rules.limit));
  }

  /** `best` hands its jobs to the driver, which may have threads. */
  private *run<Job extends SearchJob>(jobs: Job[]): Work<ResultOf<Job>[]> {
    const results = [...((this.effort === 'best' && jobs.length > 0 ? yield jobs : undefined) ?? [])];
    for (const job of jobs.slice(results.length)) results.push(yield* startJob(job));
    const spent = results.reduce((sum, result) => sum + ('spent' in result ? result.spent : 0), 0);
    this.progress = Math.min(1, this.progress + spent / this.work);
    return results as ResultOf<Job>[];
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
      if ((i > 0 || this.best) && price > work && variants.length > 1) continue;
      work -= price;
      if (effort === 'best') {
        if (this.plan.pages.length === 1) settled.add(nameOf(variant));
        if (batch.push({ type: 'variant', problem, variant, attempts }) < BATCH) continue;
        for (const { plan } of yield* this.run(batch)) this.offer(plan);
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
    for (const { plan } of yield* this.run(batch)) this.offer(plan);
  }

  /** How to spend `work`: as one job, or for `best` as several batches. */
  private divide(work: number): { batches: number; jobs: number; each: number } {
    if (this.effort !== 'best') return { batches: 1, jobs: 1, each: work };
    const batches = Math.ceil(work / (BATCH * jobWork(this.members.length)));
    return { batches, jobs: BATCH, each: work / (batches * BATCH) };
  }

  /** Shares the items out anew, for fewer pages, fewer split groups or a smaller last page. */
  private *repage(contenders: Variant[], work: number): Work {
    const { items, rules, groups } = this.problem;
    const perPage = items.count / this.plan.pages.length;
    const fillsFirst = perPage >= LEAST_ITEMS_FOR_FILL;
    const ruins = perPage <= MOST_ITEMS_FOR_RUIN;
    const canSave = () =>
      this.plan.splitGroups.length > 0 || this.plan.pages.length > this.fewestPages(this.plan);
    if (fillsFirst) yield* this.fill(ruins && canSave() ? work / 2 : work);
    if (canSave() || !fillsFirst) yield* this.race(contenders, work / 8, false);
    if (ruins && (groups.size === 0 || this.plan.excess > 0)) yield* this.ruin(fillsFirst ? work / 2 : work);
    if (!fillsFirst && (rules.shrink || groups.size > 0)) yield* this.fill(work / 2);
  }

  private *fill(work: number): Work {
    const { items, rules, groups } = this.problem;
    const { batches, jobs, each } = this.divide(work);
    for (
      let batch = 0;
      batch < batches && this.plan.pages.length > 1 && !this.cannotBeat(this.best);
      batch++
    ) {
      const { pages, excess, splitGroups } = this.plan;
      // Groups give way where they cost more pages than are allowed.
      const choices = excess > 0 && groups.size > 0 ? [[...groups.values()], []] : [[...groups.values()]];
      const list = Array.from({ length: Math.max(jobs, choices.length) }, (_, i): FillJob => ({
        type: 'fill',
        items,
        room: rules.limit,
        groups: choices[i % choices.length],
        mostPages: splitGroups.length > 0 ? items.count : pages.length - (rules.shrink ? 0 : 1),
        shrinks: rules.shrink || splitGroups.length > 0,
        fineWaste: FINE_WASTE[this.effort],
        seed: this.seed++,
        work: each,
      }));
      for (const { pages } of yield* this.run(list)) if (pages) this.offerPages(pages);
    }
  }

  private *ruin(work: number): Work {
    const { items, rules } = this.problem;
    const { batches, jobs, each } = this.divide(work);
    let chains: RuinState[] = [];
    for (let batch = 0; batch < batches && this.plan.pages.length > this.fewestPages(this.plan); batch++) {
      const pages = this.plan.pages.map(({ placements }) => placements);
      const list = Array.from({ length: jobs }, (_, i): RuinJob => ({
        type: 'ruin',
        items,
        room: rules.limit,
        // A chain goes on only while it works on one page fewer than the best has.
        state: chains[i]?.pages.length === pages.length - 1 ? chains[i] : { pages, pool: [], weights: [] },
        leastPages: this.fewestPages(this.plan),
        seed: this.seed++,
        work: each,
      }));
      const results = yield* this.run(list);
      chains = results.map(({ state }) => state);
      for (const { pages } of results) if (pages) this.offerPages(pages);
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
            fineWaste: FINE_WASTE[this.effort],
            attemptWork: pageWork / count / (this.effort === 'best' ? TUNE.bestAttempts : TUNE.attempts),
          });
        }
      }
      if (list.length === 0) return;
      for (const [i, { placements, taste, isSmallest }] of (yield* this.run(list)).entries()) {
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
