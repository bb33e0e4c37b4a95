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

/** All go to the log, and the first to a notification. */
export function showWarnings(messages: string[]): void {
  messages.forEach((message) => log(message));
  const others = messages.length > 1 ? ` (${messages.length - 1} more in the log)` : '';
  void vscode.window
    .showWarningMessage(plain(messages[0]) + others, 'Show Log')
    .then((chosen) => chosen && channel.show());
}
