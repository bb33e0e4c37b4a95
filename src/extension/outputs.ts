import { stat } from 'node:fs/promises';
import path from 'node:path';
import type { BuildReport } from '../atlas/report';
import { contains, pathKey } from './paths';
import type { FileChange } from './watching';

/** How long after a build the watcher may still be reporting it. */
const ECHO_MS = 2000;

/** What a manifest's builds have put on disk, so that their echo is not taken for the user's doing. */
export class Outputs {
  /** The manifest's `output`: absolute, without extension. */
  base?: string;

  private files = new Set<string>();
  private folders = new Set<string>();
  private removed = new Set<string>();
  private recordedAt = 0;

  record(report: BuildReport): void {
    this.recordedAt = Date.now();
    this.removed = new Set(report.removed.map(pathKey));
    if (report.files.length === 0) return;
    this.files = new Set(report.files.map(pathKey));
    this.folders = new Set([...this.files].map((file) => path.dirname(file)));
  }

  areAffectedBy({ key, kind }: FileChange): boolean {
    return this.files.has(key) || (kind === 'delete' && this.lieIn(key));
  }

  /** Whether a build that is still running may have made the change. */
  mayExplain({ key }: FileChange): boolean {
    return (
      this.base === undefined || key.startsWith(pathKey(this.base)) || this.files.has(key) || this.lieIn(key)
    );
  }

  /** Whether a change among the sources is only a build's own work: a file of ours, or a folder made for one. */
  explain({ key, heardAt }: FileChange): boolean {
    return (
      this.files.has(key) ||
      (heardAt < this.recordedAt + ECHO_MS && (this.removed.has(key) || this.lieIn(key)))
    );
  }

  /** Whether someone else has changed or removed any since the last build or check. */
  async wereTouchedBy(changes: FileChange[]): Promise<boolean> {
    const affected = changes.filter((change) => this.areAffectedBy(change));
    const stats = await Promise.all(affected.map((change) => stat(change.path).catch(() => undefined)));
    return stats.some((found) => !found || Math.floor(found.ctimeMs) > this.recordedAt);
  }

  private lieIn(folder: string): boolean {
    const known = this.base ? [pathKey(path.dirname(this.base)), ...this.folders] : [...this.folders];
    return known.some((inner) => contains(folder, inner));
  }
}
