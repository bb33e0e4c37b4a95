import type * as vscode from 'vscode';

export const MANIFESTS: vscode.DocumentSelector = { scheme: 'file', pattern: '**/*.atlas.json' };
