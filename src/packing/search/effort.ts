/** How much work each effort is. */
import type { Effort } from '../variants';
import { WORK_PER_MS } from './meter';

/** Jobs in a batch of `best`, whatever the machine. */
export const BATCH = 4;

/** A page that wastes no more than this share is left alone. */
export const FINE_WASTE: Record<Effort, number> = { fast: 0.01, normal: 0.0028, best: -Infinity };

/** The work of a job of `best`, unless the input is too large for so little to achieve anything. */
export function jobWork(items: number): number {
  return WORK_PER_MS * Math.max(130, 0.02 * items);
}

/** The work that an effort adds to the one before it, for one track. */
export function workFor(effort: Effort, items: number, shrinks: boolean): number {
  // A few dozen items already offer more layouts than any effort can try.
  const size = Math.min(1, (items + 4) / 44);
  const milliseconds = {
    fast: 3 * size + 0.001 * items,
    normal: 33 * size + 0.003 * items,
    // The number of pages alone is seldom improved late.
    best: shrinks ? 4000 * size * size + 0.25 * items : Math.min(4000, 8 * items) + 0.1 * items,
  }[effort];
  return WORK_PER_MS * milliseconds;
}
