import path from 'node:path';
import * as vscode from 'vscode';
import { difference } from '../../manifest/edit';
import { isManifestPath, isWithin, renamePaths } from '../../manifest/paths';
import type { Atlas } from '../atlas';
import type { Atlases } from '../atlases';
import { reportFailure } from '../engineClient';
import { applyEdits } from '../manifestEditor';

/** The manifest's path and text once the renames are done. It may have moved itself. */
function afterRenames(manifestPath: string, text: string, files: vscode.FileRenameEvent['files']) {
  for (const { oldUri, newUri } of files) {
    const [from, to] = [oldUri.fsPath, newUri.fsPath];
    text = applyEdits(text, renamePaths(text, manifestPath, from, to));
    if (isWithin(from, manifestPath)) manifestPath = path.join(to, path.relative(from, manifestPath));
  }
  return { manifestPath, text };
}

async function follow(atlases: Atlases, { uri, text = '' }: Atlas, files: vscode.FileRenameEvent['files']) {
  const after = afterRenames(uri.fsPath, text, files);
  if (after.text === text || !isManifestPath(after.manifestPath)) return;
  const { editor, document } = atlases.get(vscode.Uri.file(after.manifestPath));
  // Saving is left to a user who has other changes pending.
  const save = !document?.isDirty && vscode.workspace.isTrusted;
  const changed = await editor.apply((now) => [difference(now, afterRenames(uri.fsPath, now, files).text)]);
  if (changed && save) await editor.save();
}

/** Renaming or moving a source or a manifest in the Explorer keeps the manifests pointing at the same files. */
export function followRenames(atlases: Atlases): vscode.Disposable {
  return vscode.workspace.onDidRenameFiles(({ files }) => {
    for (const atlas of atlases.ours) follow(atlases, atlas, files).catch(reportFailure);
  });
}
