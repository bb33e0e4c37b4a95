import type * as vscode from 'vscode';

/** Runs an action once things have been quiet for a while. */
export class Debounce implements vscode.Disposable {
  private timer?: NodeJS.Timeout;

  constructor(private readonly action: () => unknown) {}

  /** Each call puts the action off again. */
  after(milliseconds: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.timer = undefined;
      this.action();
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
