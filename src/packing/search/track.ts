/** The state of the search for one problem, which the stages work on. */
import { leastPages, pagesByArea } from '../bounds';
import { allOf, areaOf } from '../items';
import type { Problem } from '../problem';
import type { Effort } from '../variants';
import { BATCH, jobWork, workFor } from './effort';
import { startJob, type SearchJob, type SearchJobResult } from './jobs';
import { isBetter, promisesMore, type Plan } from './plan';

/** Yields jobs for its driver to answer, or nothing, to pause. */
export type Stage<Result = void> = Generator<
  SearchJob[] | undefined,
  Result,
  readonly SearchJobResult[] | undefined
>;

type ResultOf<Job extends SearchJob> = Extract<SearchJobResult, Pick<Job, 'type'>>;

/** The dearer bound on pages gains nothing where a page holds more items than this. */
const MOST_ITEMS_FOR_BOUND = 20;

export class Track {
  best: Plan | undefined;
  /** The plan whose pages are worth shrinking. */
  promising: Plan | undefined;
  effort: Effort = 'fast';
  /** What the current effort may spend, and has spent. */
  work = 0;
  spent = 0;
  readonly itemArea: number;

  private seed = 0;
  private readonly pagesByArea: number;
  private leastPages: number | undefined;

  constructor(readonly problem: Problem) {
    const members = allOf(problem.items);
    this.itemArea = areaOf(problem.items, members);
    this.pagesByArea = pagesByArea(problem.items, members, problem.rules.limit);
  }

  /** The best plan, once there is one. */
  get plan(): Plan {
    return this.best as Plan;
  }

  begin(effort: Effort): void {
    this.effort = effort;
    this.work = workFor(effort, this.problem.items.count, this.problem.rules.shrink);
    this.spent = 0;
  }

  nextSeed(): number {
    return this.seed++;
  }

  offer(plan: Plan): void {
    if (isBetter(plan, this.best)) this.best = plan;
    if (promisesMore(plan, this.promising)) this.promising = plan;
  }

  /** Notes that no smaller page could hold what a page of the promising plan does. */
  markSmallest(page: number): void {
    const plan = this.promising as Plan;
    this.promising = { ...plan, pages: plan.pages.with(page, { ...plan.pages[page], isSmallest: true }) };
    if (this.best === plan) this.best = this.promising;
  }

  /** Offers another track's plan, whose proofs do not hold here. */
  adopt(plan: Plan): void {
    this.offer({ ...plan, pages: plan.pages.map((page) => ({ ...page, isSmallest: false })) });
  }

  /** A bound, worked out only as closely as judging `plan` calls for. */
  fewestPages({ pages }: Plan = this.plan): number {
    const { items, rules } = this.problem;
    if (pages.length === this.pagesByArea || items.count > MOST_ITEMS_FOR_BOUND * pages.length)
      return this.pagesByArea;
    return (this.leastPages ??= leastPages(items, allOf(items), rules.limit));
  }

  /** Whether fewer pages, or fewer split groups, may be possible. */
  canPageBetter(plan = this.plan): boolean {
    return plan.splitGroups.length > 0 || plan.pages.length > this.fewestPages(plan);
  }

  /** Whether nothing that this track could find would beat `plan`. */
  cannotBeat(plan = this.best): boolean {
    if (!plan || this.canPageBetter(plan)) return false;
    if (!this.problem.rules.shrink || plan.pages.length < this.fewestPages(plan)) return true;
    return plan === this.best && plan.pages.length === 1 && plan.pages[0].isSmallest === true;
  }

  /** How to spend `work`: as one job, or for `best` as batches of jobs. */
  divide(work: number): { batches: number; jobs: number; each: number } {
    if (this.effort !== 'best') return { batches: 1, jobs: 1, each: work };
    const batches = Math.ceil(work / (BATCH * jobWork(this.problem.items.count)));
    return { batches, jobs: BATCH, each: work / (batches * BATCH) };
  }

  /** `best` hands its jobs to the driver, which may have threads. Any that it leaves unanswered run here. */
  *run<Job extends SearchJob>(jobs: Job[]): Stage<ResultOf<Job>[]> {
    const answers = this.effort === 'best' && jobs.length > 0 ? yield jobs : undefined;
    const results = [...(answers ?? [])];
    for (const job of jobs.slice(results.length)) results.push(yield* startJob(job));
    for (const result of results) this.spent += 'spent' in result ? result.spent : 0;
    return results as ResultOf<Job>[];
  }
}
