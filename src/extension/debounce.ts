import type * as vscode from 'vscode';

/** Runs an action once things have been quiet for a while. */
export class Debounce implements vscode.Disposable {
  private timer?: NodeJS.Timeout;
  private running = 0;

  constructor(private readonly action: () => unknown) {}

  get isPending(): boolean {
    return this.timer !== undefined || this.running > 0;
  }

  /** Each call puts the action off again. */
  after(milliseconds: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.timer = undefined;
      this.running++;
      void Promise.resolve(this.action()).finally(() => this.running--);
    }, milliseconds);
  }

  /** Calls in between change nothing, so a steady stream of them cannot starve the action. */
  within(milliseconds: number): void {
    if (!this.timer) this.after(milliseconds);
  }

  dispose(): void {
    clearTimeout(this.timer);
  }
}
