export type Severity = 'error' | 'warning' | 'note';

/** Keys and indices from the manifest's root to a value. */
export type KeyPath = readonly (string | number)[];

/** Sets one value; `undefined` removes the key. */
export interface SettingChange {
  path: KeyPath;
  value: unknown;
}

/** Offsets are UTF-16 units in the text without its byte order mark. */
export interface TextEdit {
  offset: number;
  length: number;
  content: string;
}

/** Something to tell the user, before it has a place in the manifest's text. */
export interface Finding {
  severity: Severity;
  /** A stable name for the kind of problem, such as `oversize`. */
  code: string;
  /** Names the file, the cause and the remedy. */
  message: string;
  /** The setting that it concerns; the nearest enclosing one is marked where this is not written out. */
  path: KeyPath;
  /** Present where the key is at fault, not its value; with the key that was probably meant. */
  key?: { rename?: string };
  /** The absolute path of the sprite or output that it concerns. */
  subject?: string;
  remedy?: { title: string; changes: SettingChange[] };
}

/** A finding at its place in a manifest. */
export interface Problem extends Pick<Finding, 'severity' | 'code' | 'message' | 'subject'> {
  /** The manifest's absolute path. */
  file: string;
  offset: number;
  length: number;
  /** From 1. */
  line: number;
  column: number;
  /** Applies to the text in which the problem was found. */
  fix?: { title: string; edit: TextEdit };
}

export function hasErrors(problems: readonly { severity: Severity }[]): boolean {
  return problems.some(({ severity }) => severity === 'error');
}
