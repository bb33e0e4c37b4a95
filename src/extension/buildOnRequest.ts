/** Builds that the user asks for. Unlike a routine rebuild, they save first, may ask, and say when they fail. */
import * as vscode from 'vscode';
import type { BuildReport } from '../atlas/report';
import type { Atlas } from './atlas';
import type { BuildOptions } from './builder';
import { plain } from './log';
import { count } from './wording';

const FILES_LISTED = 10;

export function requireTrust(): boolean {
  if (vscode.workspace.isTrusted) return true;
  void vscode.window
    .showWarningMessage('Atlas Packer writes no files in Restricted Mode.', 'Manage Workspace Trust')
    .then((chosen) => chosen && vscode.commands.executeCommand('workbench.trust.manage'));
  return false;
}

async function consentToReplace(files: string[]): Promise<boolean> {
  const names = files.slice(0, FILES_LISTED).map((file) => vscode.workspace.asRelativePath(file));
  if (files.length > FILES_LISTED) names.push(`and ${files.length - FILES_LISTED} more`);
  const question = `Replace ${count(files.length, 'file')} that Atlas Packer did not write?`;
  const detail = `${names.join('\n')}\n\nThis cannot be undone. To keep them, change "output" in the manifest.`;
  return (await vscode.window.showWarningMessage(question, { modal: true, detail }, 'Replace')) !== undefined;
}

/** Resolves to the report, unless the user called the build off. */
async function saveAndBuild(atlas: Atlas, options: BuildOptions): Promise<BuildReport | undefined> {
  if (!(await atlas.editor.save())) return undefined;
  const report = await atlas.build(options);
  const replace = report?.problems.flatMap(
    ({ code, subject }) => (code === 'foreign-output' && subject) || [],
  );
  if (!replace?.length) return report;
  return (await consentToReplace(replace)) ? atlas.build({ ...options, replace }) : undefined;
}

export async function buildOnRequest(atlases: Atlas[], options: BuildOptions = {}): Promise<void> {
  if (atlases.length === 0 || !requireTrust()) return;
  const failed: string[] = [];
  for (const atlas of atlases) {
    const report = await saveAndBuild(atlas, options);
    // The user who is looking at the atlas sees its problems already.
    if (report && !report.ok && !atlas.isViewed) failed.push(vscode.workspace.asRelativePath(atlas.uri));
  }
  if (failed.length === 0) return;
  void vscode.window
    .showErrorMessage(plain(`Could not build ${failed.join(', ')}.`), 'Show Problems')
    .then((chosen) => chosen && vscode.commands.executeCommand('workbench.actions.view.problems'));
}
