/** What the entries of `sources` stand for on this disk. */
import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import picomatch from 'picomatch';
import { isWithin, relativePath } from '../../manifest/paths';
import { fold, isFolder } from '../fileSystem';
import { attempt } from '../systemErrors';

export type SourceEntry =
  | { kind: 'file' | 'folder' | 'missing'; path: string }
  | { kind: 'glob'; path: string; matches: (relative: string) => boolean; depth: number };

/** A manifest written on macOS or Windows may spell a name in another Unicode form or letter case. */
function findChild(folder: string, name: string): string | undefined {
  if (existsSync(path.join(folder, name))) return path.join(folder, name);
  const alike = attempt(() => readdirSync(folder))?.filter((entry) => fold(entry) === fold(name)) ?? [];
  return alike.length === 1 ? path.join(folder, alike[0]) : undefined;
}

/** Follows a written path as far as it exists. What exists is never read as a glob. */
export function followPath(folder: string, written: string): { found: string; rest: string[] } {
  const { root } = path.parse(written);
  const rest = written.slice(root.length).split('/').filter(Boolean);
  let found = path.resolve(folder, root);
  while (rest.length > 0) {
    const child = findChild(found, rest[0]);
    if (!child) break;
    found = child;
    rest.shift();
  }
  return { found, rest };
}

/** Returns a test for a glob; none for a pattern that cannot be compiled. */
export function globMatcher(glob: string, options: picomatch.PicomatchOptions = {}) {
  // Without extglobs, parentheses and "+" in a name stay plain, and no pattern can backtrack without end.
  const plain = glob.normalize('NFC').replace(/[()|]/g, '\\$&');
  return attempt(() =>
    picomatch(plain, { dot: true, noextglob: true, nonegate: true, windows: false, ...options }),
  );
}

export const isGlob = (text: string) => /[*?]|\[.+\]|\{.*,.*\}/.test(text);

export function resolveEntry(folder: string, written: string): SourceEntry {
  const { found, rest } = followPath(folder, written);
  if (rest.length === 0) return { kind: isFolder(found) ? 'folder' : 'file', path: found };
  const glob = rest.join('/');
  const matches = isGlob(rest[0]) ? globMatcher(glob, { nocase: true }) : undefined;
  if (matches)
    return { kind: 'glob', path: found, matches, depth: glob.includes('**') ? Infinity : rest.length };
  const firstGlob = rest.findIndex(isGlob);
  return { kind: 'missing', path: path.join(found, ...(firstGlob > 0 ? rest.slice(0, firstGlob) : rest)) };
}

/** A test on absolute paths. An entry without a slash also matches by name at any depth, as in `.gitignore`. */
export function resolveExclusion(folder: string, written: string): (file: string) => boolean {
  const entry = resolveEntry(folder, written);
  const byName = written.includes('/') ? undefined : globMatcher(written, { nocase: true });
  return (file) => {
    if (byName?.(path.basename(file).normalize('NFC'))) return true;
    if (entry.kind !== 'glob') return isWithin(entry.path, file);
    return entry.matches(relativePath(entry.path, file).normalize('NFC'));
  };
}
