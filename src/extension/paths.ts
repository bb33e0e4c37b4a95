import path from 'node:path';

const IGNORES_CASE = process.platform === 'win32' || process.platform === 'darwin';

/** Equal for two spellings of one path. A watcher may report another case or Unicode form than the manifest has. */
export function pathKey(file: string): string {
  const normal = path.resolve(file).normalize('NFC');
  return IGNORES_CASE ? normal.toLowerCase() : normal;
}

/** Whether `inner` is `outer` or lies below it. Both are keys. */
export function contains(outer: string, inner: string): boolean {
  return inner === outer || inner.startsWith(outer.endsWith(path.sep) ? outer : outer + path.sep);
}
