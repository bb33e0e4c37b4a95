/** Gets each file's prepared pixels, from the cache or by decoding in batches. */
import type { PreparedImage, Treatment } from '../image/prepare';
import type { Job } from './job';
import type { SourceFile } from './sources/find';
import type { SurveyedFile } from './sources/survey';
import { runTasks, warmUp } from './workers/pool';
import type { ImageOrder, ImageOutcome } from './workers/tasks';

/** Decoding work is counted in pixels, and a file's fixed cost as this many. */
const FILE_COST = 2000;
const BATCH_COST = 250_000;
/** Below this, a worker takes longer to start and warm up than it saves. Large images inflate on other cores anyway. */
const WORKER_COST = 20_000_000;
/** What a cached image takes beside its pixels. */
const ENTRY_BYTES = 600;

interface Batch {
  keys: string[];
  orders: ImageOrder[];
  cost: number;
}

/** Where the number of new files alone calls for workers, starts them while the headers are read. */
export function anticipate(files: readonly SourceFile[], { caches }: Job): void {
  const unknown = files.filter(({ file }) => !caches.files.get(file));
  if (unknown.length * FILE_COST >= WORKER_COST) warmUp();
}

function bytesOf({ cutouts }: PreparedImage): number {
  return cutouts.reduce((sum, { pixels }) => sum + pixels.data.buffer.byteLength, ENTRY_BYTES);
}

/** One outcome for each file that the survey passed. Equal files are decoded once. */
export async function prepareAll(
  files: readonly SurveyedFile[],
  treatments: readonly Treatment[],
  { caches, signal, onProgress }: Job,
): Promise<(ImageOutcome | undefined)[]> {
  const keys = files.map(
    ({ facts }, index) => `${facts?.digest} ${Object.values(treatments[index]).join(' ')}`,
  );
  const outcomes = new Map<string, ImageOutcome | undefined>();
  const batches: Batch[] = [];
  for (const [index, { source, facts, content }] of files.entries()) {
    const key = keys[index];
    if (!facts || outcomes.has(key)) continue;
    const image = caches.images.get(key);
    outcomes.set(key, image && { image });
    if (image) continue;
    let batch = batches.at(-1);
    if (!batch || batch.cost >= BATCH_COST) batches.push((batch = { keys: [], orders: [], cost: 0 }));
    batch.keys.push(key);
    batch.orders.push({ file: source.file, digest: facts.digest, content, treatment: treatments[index] });
    batch.cost += facts.width * facts.height + FILE_COST;
  }

  const total = batches.reduce((sum, { cost }) => sum + cost, 0);
  let done = 0;
  const store = (results: ImageOutcome[], index: number) => {
    batches[index].keys.forEach((key, nth) => {
      const outcome = results[nth];
      outcomes.set(key, outcome);
      if (!('image' in outcome)) return;
      caches.images.set(key, outcome.image, bytesOf(outcome.image));
      caches.decoded++;
    });
    onProgress?.({ stage: 'load', fraction: (done += batches[index].cost) / total });
  };
  const orders = batches.map((batch) => batch.orders);
  await runTasks('images', orders, total < WORKER_COST ? 'here' : 'shared', store, signal);
  return keys.map((key) => outcomes.get(key));
}
