/** Pure units of work. They and their results survive structured cloning, so any thread may run them. */
import { finish, type Pausing } from '../run';
import { fillPages, type FillJob, type FillResult } from './fillPages';
import { ruinAndRecreate, type RuinJob, type RuinResult } from './ruin';
import { shrinkByBeam, type ShrinkJob, type ShrinkResult } from './shrink';
import { tryVariant, type VariantJob, type VariantResult } from './tryVariant';

export type SearchJob = VariantJob | FillJob | RuinJob | ShrinkJob;
export type SearchJobResult = VariantResult | FillResult | RuinResult | ShrinkResult;

export function startJob(job: SearchJob): Pausing<SearchJobResult> {
  switch (job.type) {
    case 'variant':
      return tryVariant(job);
    case 'fill':
      return fillPages(job);
    case 'ruin':
      return ruinAndRecreate(job);
    case 'shrink':
      return shrinkByBeam(job);
  }
}

export function runSearchJob(job: SearchJob): SearchJobResult {
  return finish(startJob(job));
}
