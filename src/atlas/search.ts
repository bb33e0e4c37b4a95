/** Drives the packing search without blocking: it pauses, can be cancelled, and uses the other cores. */
import { hash } from 'node:crypto';
import type { Settings } from '../manifest/options';
import type { SearchJobResult } from '../packing/search/jobs';
import { searchLayout } from '../packing/search/searchLayout';
import type { KeptLayout, Layout, LayoutOptions, Rect } from '../packing/types';
import { isTimeToPause, pause, type Job } from './job';
import { inReadingOrder } from './neighbours';
import { runTasks } from './workers/pool';

export interface SearchInput {
  rects: Rect[];
  options: LayoutOptions;
  kept?: KeptLayout;
}

/** Only these keys, so that a change to any other setting finds its layout in the cache. */
export function layoutOptions(settings: Settings): LayoutOptions {
  const { heuristic, sort, binChoice, effort, binWidth, binHeight, shrink, powerOfTwo, square } = settings;
  const { multipleOf, maxAspect, maxPages, rotate, padding, border, extrude } = settings;
  const pageRules = { binWidth, binHeight, shrink, powerOfTwo, square, multipleOf, maxAspect, maxPages };
  return { heuristic, sort, binChoice, effort, ...pageRules, rotate, padding, border, extrude };
}

async function drive({ rects, options, kept }: SearchInput, job: Job, onLayout?: (layout: Layout) => void) {
  const search = searchLayout(rects, options, kept);
  // A heuristic or order that the user chose, and a kept layout, are followed to the letter.
  const tidy = (layout: Layout) =>
    options.heuristic === 'auto' && options.sort === 'auto' && !kept ? inReadingOrder(layout, rects) : layout;
  let results: SearchJobResult[] | undefined;
  for (;;) {
    if (isTimeToPause()) await pause(job.signal);
    const { done, value: step } = search.next(results);
    if (done) return tidy(step);
    results = undefined;
    if (step.type === 'layout') onLayout?.(tidy(step.layout));
    else if (step.type === 'progress') job.onProgress?.({ stage: 'layout', fraction: step.fraction });
    else {
      const answers: SearchJobResult[] = (results = []);
      await runTasks(
        'search',
        step.jobs,
        'elsewhere',
        (answer, index) => (answers[index] = answer),
        job.signal,
      );
    }
  }
}

/** Throws `PackError`. `onLayout` gets ever better layouts on the way. */
export function findLayout(
  input: SearchInput,
  job: Job,
  onLayout?: (layout: Layout) => void,
): Promise<Layout> {
  const { caches } = job;
  const key = hash('sha1', JSON.stringify(input), 'base64url');
  const work = async () => {
    const layout = caches.layouts.get(key) ?? (await drive(input, job, onLayout));
    // A small layout still counts for something, so that a day of edits cannot pile them up.
    caches.layouts.set(key, layout, input.rects.length + 2000);
    return layout;
  };
  // A build waits for the preview's search of the same layout; a preview never waits.
  return caches.inTurn(`search ${key}`, work, { wait: !onLayout });
}
