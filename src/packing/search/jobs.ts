/** Pure units of work that may run on any thread. */
export interface SearchJob {
  seed: number;
}

export interface SearchJobResult {
  seed: number;
}

export function runSearchJob(job: SearchJob): SearchJobResult {
  return job;
}
