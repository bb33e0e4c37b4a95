/** Tries the paper's variants on one atlas. */
import type { Manifest } from '../manifest/manifest';
import { hasErrors, type Finding } from '../manifest/problem';
import { lowerBound, variantsToCompare } from '../packing/compare';
import type { Variant } from '../packing/variants';
import { Caches, type Job } from './job';
import { layOut, mainScale, type PackedScale } from './layOut';
import { loadSprites } from './load';
import { layoutOptions } from './search';

export interface Contender {
  /** Absent for the manifest's own settings. */
  variant?: Variant;
  packed: PackedScale;
  milliseconds: number;
}

export interface Comparison {
  lowerBound?: { pages: number; area: number };
  findings: Finding[];
}

/**
 * Each variant gets what writing it into the manifest would give, less any kept layout. One that passes
 * `maxPages` is still shown. With `own`, the manifest's settings run first.
 */
export async function compareVariants(
  manifest: Manifest,
  job: Job,
  onContender: (contender: Contender, total: number) => void,
  { own = false } = {},
): Promise<Comparison> {
  const loaded = await loadSprites(manifest, job);
  if (hasErrors(loaded.findings)) return { findings: loaded.findings };
  const variants = [...(own ? [undefined] : []), ...variantsToCompare(loaded.sprites.length)];
  // Caches of its own, so that every time is a measured one.
  const trial = { caches: new Caches(), signal: job.signal };
  let bound;
  for (const variant of variants) {
    const settings = { ...manifest.settings, ...variant, maxPages: undefined };
    const start = performance.now();
    const { packed, findings } = await layOut({ ...manifest, settings }, loaded, mainScale(manifest), trial);
    if (!packed && !bound) return { findings: loaded.findings.concat(findings) };
    if (!packed) continue;
    onContender({ variant, packed, milliseconds: performance.now() - start }, variants.length);
    bound ??= lowerBound(
      packed.frames.map(({ rect }) => rect),
      layoutOptions(settings),
    );
  }
  return { lowerBound: bound, findings: loaded.findings };
}
