import { setImmediate } from 'node:timers/promises';
import type { PreparedImage } from '../image/prepare';
import type { Layout } from '../packing/types';
import { Lru } from './lru';
import type { Progress } from './report';
import type { Watched } from './sources/find';
import type { FileFacts } from './sources/inspect';

const IMAGE_CACHE_BYTES = 512 * 2 ** 20;
const CACHED_FILES = 400_000;
const CACHED_PLACEMENTS = 250_000;

/** What a warm process remembers between builds. Every part is bounded. */
export class Caches {
  /** By path. */
  readonly files = new Lru<FileFacts>(CACHED_FILES);
  /** By content and treatment, so that a file that is renamed or only touched is not decoded again. */
  readonly images: Lru<PreparedImage>;
  /** By everything that the search reads. */
  readonly layouts = new Lru<Layout>(CACHED_PLACEMENTS);
  /** How many files have been decoded. */
  decoded = 0;
  private readonly running = new Map<string, Promise<unknown>>();

  constructor(imageBytes = IMAGE_CACHE_BYTES) {
    this.images = new Lru(imageBytes);
  }

  /** Runs `work` once earlier work under the same key has ended, so that it finds that work's results here. */
  async inTurn<T>(key: string, work: () => Promise<T>, { wait = true } = {}): Promise<T> {
    const earlier = wait ? this.running.get(key) : undefined;
    const mine = earlier ? earlier.then(work, work) : work();
    this.running.set(key, mine);
    try {
      return await mine;
    } finally {
      if (this.running.get(key) === mine) this.running.delete(key);
    }
  }
}

/** What every stage of one build or preview is given. */
export interface Job {
  caches: Caches;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** Told where the sources lie, before any is read. */
  onSources?: (watched: Watched[]) => void;
}

const SLICE_MILLISECONDS = 10;
let sliceStart = 0;

/** Whether a long loop should now `await pause(signal)`. The clock decides only when to pause, never a result. */
export function isTimeToPause(): boolean {
  return performance.now() - sliceStart > SLICE_MILLISECONDS;
}

/** Lets messages in, and throws if one of them cancelled this work. */
export async function pause(signal: AbortSignal | undefined): Promise<void> {
  await setImmediate();
  sliceStart = performance.now();
  signal?.throwIfAborted();
}
