import * as vscode from 'vscode';

export const channel = vscode.window.createOutputChannel('Atlas Packer');

export function log(message: string): void {
  channel.appendLine(`${new Date().toTimeString().slice(0, 8)} ${message}`);
}

/** A notification makes a link, even to a command, of `[label](target)`. Users' names must stay text. */
export function plain(message: string): string {
  return message.replaceAll('](', ']\u200b(');
}

export function showError(message: string): void {
  log(message);
  void vscode.window.showErrorMessage(plain(message), 'Show Log').then((chosen) => chosen && channel.show());
}
