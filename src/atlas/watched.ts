import type { Manifest } from '../manifest/manifest';
import { templatePath } from './describe';
import { keptLayoutPath } from './keptLayout';
import type { Watched } from './sources/find';

/** Everything but the manifest whose change can change the atlas. */
export function watchedPaths(manifest: Manifest, sources: readonly Watched[]): Watched[] {
  const files = [
    templatePath(manifest) ?? [],
    manifest.settings.keepLayout ? keptLayoutPath(manifest) : [],
  ].flat();
  const all = [...sources, ...files.map((path) => ({ path, recursive: false }))];
  return [...new Map(all.map((watched) => [watched.path, watched])).values()];
}
