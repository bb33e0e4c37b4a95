import { existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import path from 'node:path';
import * as vscode from 'vscode';
import { isManifestPath } from '../manifest/paths';
import { Atlas } from './atlas';
import { Debounce } from './debounce';
import { reportFailure, type EngineClient } from './engineClient';
import { contains, pathKey } from './paths';
import { watch, type FileChange } from './watching';

const NOT_SEARCHED = /[\\/](node_modules|\.git)([\\/]|$)/;
const TEXT_IN_SIGHT = Symbol('text in sight');

export function isManifestUri(uri: vscode.Uri): boolean {
  return uri.scheme === 'file' && isManifestPath(uri.fsPath);
}

/** Every manifest in the workspace or in an editor. Passes VS Code's events on to the atlases that they concern. */
export class Atlases implements vscode.Disposable {
  private readonly byKey = new Map<string, Atlas>();
  private readonly emitter = new vscode.EventEmitter<void>();
  /** Fires a little after any atlas changes, so that what listens keeps out of the preview's way. */
  readonly onDidChange = this.emitter.event;
  private readonly announce = new Debounce(() => this.emitter.fire());
  private readonly created = new Set<string>();
  private readonly review = new Debounce(() => this.reviewFolders().catch(reportFailure));
  private readonly subscriptions: vscode.Disposable;

  /** Settles once the workspace's manifests have been found and read. */
  readonly ready: Promise<void>;

  constructor(
    private readonly engine: EngineClient,
    private readonly sampleFolder: string,
  ) {
    const { workspace, window } = vscode;
    this.subscriptions = vscode.Disposable.from(
      watch('**', (change) => this.fileChanged(change)),
      workspace.onDidChangeTextDocument(({ document }) => this.find(document.uri)?.textChanged()),
      workspace.onDidSaveTextDocument(({ uri }) => isManifestUri(uri) && this.add(uri).manifestSaved()),
      workspace.onDidCloseTextDocument(({ uri }) => this.closed(uri)),
      workspace.onDidChangeWorkspaceFolders(() => this.search('inspect')),
      workspace.onDidGrantWorkspaceTrust(() => this.all.forEach((atlas) => atlas.repeatAnalysis())),
      window.onDidChangeVisibleTextEditors(() => this.noteVisibleTexts()),
    );
    this.noteVisibleTexts();
    this.ready = this.search('inspect');
  }

  /** Without other tools' files of the same name. */
  get ours(): Atlas[] {
    return this.all.filter((atlas) => atlas.isOurs).sort((a, b) => (a.key < b.key ? -1 : 1));
  }

  find(uri: vscode.Uri): Atlas | undefined {
    return isManifestUri(uri) ? this.byKey.get(pathKey(uri.fsPath)) : undefined;
  }

  /** The atlas of a manifest, which need not have been found yet. */
  get(uri: vscode.Uri): Atlas {
    const known = this.find(uri);
    if (known) return known;
    const atlas = this.add(uri);
    void atlas.inspect();
    return atlas;
  }

  dispose(): void {
    vscode.Disposable.from(
      this.subscriptions,
      this.announce,
      this.review,
      this.emitter,
      ...this.all,
    ).dispose();
  }

  private get all(): Atlas[] {
    return [...this.byKey.values()];
  }

  /** Where outputs may go. */
  private readonly roots = (): string[] => {
    const folders = vscode.workspace.workspaceFolders?.filter(({ uri }) => uri.scheme === 'file') ?? [];
    return [...folders.map(({ uri }) => uri.fsPath), this.sampleFolder];
  };

  private add(uri: vscode.Uri): Atlas {
    let atlas = this.find(uri);
    if (!atlas) {
      atlas = new Atlas(uri, this.engine, this.roots);
      atlas.onDidChange(() => this.announce.within(200));
      this.byKey.set(atlas.key, atlas);
    }
    return atlas;
  }

  private async search(then: 'inspect' | 'manifestSaved', within?: string[]): Promise<void> {
    this.dropGone();
    const found = await vscode.workspace.findFiles('**/*.atlas.json', '**/{node_modules,.git}/**');
    const wanted = (uri: vscode.Uri) => within?.some((key) => contains(key, pathKey(uri.fsPath))) ?? true;
    await Promise.all(
      found.filter((uri) => isManifestUri(uri) && wanted(uri)).map((uri) => this.add(uri)[then]()),
    );
  }

  private fileChanged(change: FileChange): void {
    const searched = !NOT_SEARCHED.test(change.path);
    if (change.kind === 'delete') {
      if (this.all.some(({ key }) => contains(change.key, key))) this.review.after(200);
    } else if (searched && isManifestPath(change.path)) {
      this.add(vscode.Uri.file(change.path));
    } else if (searched && change.kind === 'create' && !path.extname(change.path).match(/^\.[a-z]{2,4}$/)) {
      this.created.add(change.path);
      this.review.after(500);
    }
    for (const atlas of this.byKey.values()) atlas.fileChanged(change);
  }

  /** A folder that is moved gives one event, and none for the manifests in it. */
  private async reviewFolders(): Promise<void> {
    const created = [...this.created];
    this.created.clear();
    const stats = await Promise.all(created.map((file) => stat(file).catch(() => undefined)));
    const folders = created.filter((_, index) => stats[index]?.isDirectory());
    if (folders.length > 0) await this.search('manifestSaved', folders.map(pathKey));
    else this.dropGone();
  }

  private closed(uri: vscode.Uri): void {
    this.find(uri)?.textChanged();
    if (isManifestUri(uri)) this.review.after(200);
  }

  private dropGone(): void {
    for (const atlas of this.all) {
      const { uri } = atlas;
      if (atlas.isViewed || (vscode.workspace.getWorkspaceFolder(uri) && existsSync(uri.fsPath))) continue;
      this.byKey.delete(atlas.key);
      atlas.dispose();
      this.engine.request('forget', { manifestPath: uri.fsPath }).catch(reportFailure);
      this.announce.within(0);
    }
  }

  private noteVisibleTexts(): void {
    const uris = vscode.window.visibleTextEditors.map(({ document }) => document.uri).filter(isManifestUri);
    const visible = new Set(uris.map((uri) => this.get(uri)));
    for (const atlas of this.all) atlas.setViewed(TEXT_IN_SIGHT, visible.has(atlas));
  }
}
