type KeyPath = (string | number)[];

/** Something to tell the user, at the manifest key that is at fault. */
export interface FormatIssue {
  severity: 'error' | 'warning' | 'note';
  code: string;
  message: string;
  path: KeyPath;
  /** A value of `undefined` removes the key. */
  remedy?: { title: string; changes: { path: KeyPath; value: unknown }[] };
}

export function setting(title: string, path: KeyPath, value: unknown): FormatIssue['remedy'] {
  return { title, changes: [{ path, value }] };
}

const MOST_LISTED = 5;

/** `"a", "b" and "c"`, or the first few and a count of the rest. */
export function listSome(items: readonly string[]): string {
  const shown = items.slice(0, MOST_LISTED).map((item) => `"${item}"`);
  const last = items.length > MOST_LISTED ? `${items.length - MOST_LISTED} more` : shown.pop();
  return shown.length === 0 ? (last ?? '') : `${shown.join(', ')} and ${last}`;
}
