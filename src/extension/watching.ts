import { realpath } from 'node:fs/promises';
import path from 'node:path';
import * as vscode from 'vscode';
import type { ManifestState } from '../engine/messages';
import { contains, pathKey } from './paths';

export interface FileChange {
  path: string;
  key: string;
  kind: 'create' | 'change' | 'delete';
}

export const IMAGE = /\.(png|jpe?g|webp|gif|bmp|svg)$/i;
/** Hidden files, which include our temporary ones, and packages: the engine reads no sprite there. */
export const PASSED_OVER = /(^|[\\/])(\.|node_modules([\\/]|$))/;

export function watch(
  pattern: vscode.GlobPattern,
  listener: (change: FileChange) => void,
): vscode.Disposable {
  const watcher = vscode.workspace.createFileSystemWatcher(pattern);
  const report = (kind: FileChange['kind']) => (uri: vscode.Uri) => {
    if (uri.scheme === 'file') listener({ path: uri.fsPath, key: pathKey(uri.fsPath), kind });
  };
  watcher.onDidCreate(report('create'));
  watcher.onDidChange(report('change'));
  watcher.onDidDelete(report('delete'));
  return watcher;
}

function isInWorkspace(file: string): boolean {
  return vscode.workspace.getWorkspaceFolder(vscode.Uri.file(file)) !== undefined;
}

/**
 * The places where a change can change an atlas. The workspace's one watcher covers most; those outside it,
 * or behind a link, which it does not follow, get watchers of their own.
 */
export class WatchedSources implements vscode.Disposable {
  private places: { key: string; recursive: boolean }[] = [];
  private watchers: vscode.Disposable[] = [];
  private signature = '';

  constructor(private readonly listener: (change: FileChange) => void) {}

  async set(watched: ManifestState['watched']): Promise<void> {
    const signature = JSON.stringify(watched);
    if (signature === this.signature) return;
    this.signature = signature;
    const targets = await Promise.all(
      watched.map(async (place) => ({ ...place, path: await realpath(place.path).catch(() => place.path) })),
    );
    if (signature !== this.signature) return;

    this.stopWatchers();
    this.places = [...watched, ...targets].map((place) => ({ ...place, key: pathKey(place.path) }));
    for (const { path: target, recursive } of targets.filter((place) => !isInWorkspace(place.path))) {
      // The parent sees the place itself come and go.
      this.watchers.push(watch(new vscode.RelativePattern(path.dirname(target), '*'), this.listener));
      this.watchers.push(watch(new vscode.RelativePattern(target, recursive ? '**' : '*'), this.listener));
    }
  }

  /** A folder that comes or goes may give one event alone, whatever lies below it. */
  areAffectedBy({ key, kind }: FileChange): boolean {
    return this.places.some((place) => {
      if (contains(key, place.key)) return kind !== 'change' || key === place.key;
      const inside = place.recursive ? contains(place.key, key) : path.dirname(key) === place.key;
      return (
        inside && !PASSED_OVER.test(key.slice(place.key.length)) && (kind !== 'change' || IMAGE.test(key))
      );
    });
  }

  dispose(): void {
    this.signature = '';
    this.stopWatchers();
  }

  private stopWatchers(): void {
    for (const watcher of this.watchers.splice(0)) watcher.dispose();
  }
}
