import { realpathSync } from 'node:fs';
import path from 'node:path';
import { isNamedAfter } from '../../formats/files';
import type { Manifest } from '../../manifest/manifest';
import { attempt } from '../systemErrors';

/** Where an atlas goes. `base` is the absolute path without extension. */
export function outputOf({ folder, settings }: Manifest): { base: string; folder: string; name: string } {
  const base = path.resolve(folder, settings.output);
  return { base, folder: path.dirname(base), name: path.basename(base) };
}

export function isOutputName(manifest: Manifest, file: string): boolean {
  const { folder, name } = outputOf(manifest);
  return isNamedAfter(name, path.basename(file)) && realPath(path.dirname(file)) === realPath(folder);
}

/** A path with its links resolved, as far as it exists. */
export function realPath(file: string): string {
  const real = attempt(() => realpathSync.native(file));
  const parent = path.dirname(file);
  return real ?? (parent === file ? file : path.join(realPath(parent), path.basename(file)));
}
