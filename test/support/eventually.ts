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
