import { setTimeout } from 'node:timers/promises';

/** Long enough for a busy machine. A passing test waits only as long as it must. */
export const PATIENCE_MS = 60_000;

/** Tries until `attempt` no longer throws, and gives its result. Out of patience, it throws the last error. */
export async function eventually<T>(attempt: () => T | PromiseLike<T>): Promise<T> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await setTimeout(50);
    }
  }
}

/** A watcher starts in its own time, so a change on disk is made again until one has had its effect. */
export function untilNoticed(change: (round: number) => unknown, check: () => unknown): Promise<unknown> {
  let round = 0;
  let changedAt = 0;
  return eventually(() => {
    // Longer than the extension waits for quiet, or it would never build.
    if (Date.now() - changedAt > 2000) {
      change(++round);
      changedAt = Date.now();
    }
    return check();
  });
}
