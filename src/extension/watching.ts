import path from 'node:path';
import * as vscode from 'vscode';
import type { ManifestState } from '../engine/messages';
import { IMAGE_EXTENSIONS } from '../manifest/paths';
import { contains, pathKey } from './paths';

export interface FileChange {
  path: string;
  key: string;
  kind: 'create' | 'change' | 'delete';
  heardAt: number;
}

export const IMAGE = new RegExp(`\\.(${IMAGE_EXTENSIONS.join('|')})$`, 'i');
/** Hidden files, which include our temporary ones, and packages: the engine reads no sprite there. */
export const PASSED_OVER = /(^|[\\/])(\.|node_modules([\\/]|$))/;

export function watch(
  pattern: vscode.GlobPattern,
  listener: (change: FileChange) => void,
): vscode.Disposable {
  const watcher = vscode.workspace.createFileSystemWatcher(pattern);
  const report = (kind: FileChange['kind']) => (uri: vscode.Uri) => {
    if (uri.scheme === 'file')
      listener({ path: uri.fsPath, key: pathKey(uri.fsPath), kind, heardAt: Date.now() });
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
 * The places where a change can change an atlas. The workspace's one watcher covers most; those outside it
 * get watchers of their own.
 */
export class WatchedSources implements vscode.Disposable {
  private places: { key: string; recursive: boolean }[] = [];
  private watchers: vscode.Disposable[] = [];
  private signature = '';

  constructor(private readonly listener: (change: FileChange) => void) {}

  set(watched: ManifestState['watched']): void {
    const signature = JSON.stringify(watched);
    if (signature === this.signature) return;
    this.signature = signature;
    this.dispose();
    this.places = watched.map(({ path, recursive }) => ({ key: pathKey(path), recursive }));
    for (const { path: target, recursive } of watched.filter((place) => !isInWorkspace(place.path))) {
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
    for (const watcher of this.watchers.splice(0)) watcher.dispose();
  }
}
