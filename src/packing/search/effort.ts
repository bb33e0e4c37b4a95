/** How much work each effort is. */
import type { Effort } from '../variants';
import { WORK_PER_MS } from './meter';

/** Jobs in a batch of `best`, whatever the machine. */
export const BATCH = 4;

/** The work of a job of `best`, unless the input is too large for so little to achieve anything. */
export function jobWork(items: number): number {
  return WORK_PER_MS * Math.max(120, 0.03 * items);
}

/** The work that an effort adds to the one before it, for one track. */
export function workFor(effort: Effort, items: number, turns: boolean, shrinks: boolean): number {
  // A few dozen items already offer more layouts than any effort can try.
  const size = Math.min(1, items / 50);
  const milliseconds = {
    fast: 6 * size + 0.003 * items,
    normal: 60 * size + 0.015 * items,
    // The number of pages alone is seldom improved late.
    best: shrinks ? 4000 * size * size + 0.25 * items : Math.min(4000, 8 * items) + 0.1 * items,
  }[effort];
  return WORK_PER_MS * milliseconds * (turns ? 1.4 : 1);
}
