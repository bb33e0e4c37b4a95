import * as vscode from 'vscode';
import type { Atlas } from './atlas';
import type { Atlases } from './atlases';
import { describeAtlas } from './wording';

/** Most pressing first. */
const LOOKS = [
  { status: 'building', icon: 'sync~spin', words: 'building' },
  { status: 'failed', icon: 'error', words: 'has errors' },
  { status: 'stale', icon: 'circle-filled', words: 'out of date' },
  { status: 'current', icon: 'check', words: 'up to date' },
];

function describe({ uri, builder }: Atlas): string {
  const summary = builder.status === 'current' ? builder.outcome?.report.atlases[0] : undefined;
  const words = LOOKS.find(({ status }) => status === builder.status)?.words ?? 'watched';
  return `${vscode.workspace.asRelativePath(uri)}: ${words}${summary ? `, ${describeAtlas(summary)}` : ''}`;
}

export function registerStatusBar(atlases: Atlases): vscode.Disposable {
  const item = vscode.window.createStatusBarItem('status', vscode.StatusBarAlignment.Left);
  item.name = 'Atlas Packer';

  const update = () => {
    const { ours } = atlases;
    if (ours.length === 0) return item.hide();
    const look = LOOKS.find(({ status }) => ours.some(({ builder }) => builder.status === status));
    const building = look?.status === 'building';
    const tooltip = new vscode.MarkdownString();
    for (const atlas of ours) tooltip.appendText(`${describe(atlas)}\n`);
    if (building) tooltip.appendMarkdown('[Cancel](command:atlasPacker.cancel) · ');
    tooltip.appendMarkdown('[Show Log](command:atlasPacker.showLog)');
    tooltip.isTrusted = { enabledCommands: ['atlasPacker.cancel', 'atlasPacker.showLog'] };

    item.text = `$(${look?.icon ?? 'layout'}) Atlas`;
    item.tooltip = tooltip;
    item.command = 'atlasPacker.openPreview';
    item.accessibilityInformation = { label: `Atlas Packer: ${look?.words ?? 'watching'}`, role: 'button' };
    item.show();
  };
  return vscode.Disposable.from(item, atlases.onDidChange(update));
}
