/** Work in a millisecond, roughly, once the code is warm on the machine of the benchmarks. */
export const WORK_PER_MS = 300_000;

const PAUSE_EVERY = 4 * WORK_PER_MS;

/** Counts work in place of time, so that a search ends at the same point on every machine. */
export class Meter {
  spent = 0;
  private pausedAt = 0;

  constructor(readonly budget: number) {}

  get isSpent(): boolean {
    return this.spent >= this.budget;
  }

  spend(work: number): void {
    this.spent += work;
  }

  isPauseDue(): boolean {
    if (this.spent - this.pausedAt < PAUSE_EVERY) return false;
    this.pausedAt = this.spent;
    return true;
  }
}
