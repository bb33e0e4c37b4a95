/** The part of the pipeline that a preview and a build share: find, load, lay out. */
import type { Manifest } from '../manifest/manifest';
import { hasErrors, type Finding } from '../manifest/problem';
import type { Job } from './job';
import { readKeptLayout } from './keptLayout';
import { checkFit, layOut, mainScale, type PackedScale } from './layOut';
import { loadSprites } from './load';

export interface PackOptions {
  /** Ignore the kept layout. */
  repack?: boolean;
  /** Gets ever better layouts of the main scale. */
  onLayout?: (packed: PackedScale) => void;
}

export interface PackedAtlas {
  /** In the order of `scales`; none where there is an error. */
  scales: PackedScale[];
  findings: Finding[];
}

/** Each scale may report the same thing. */
function distinct(findings: Finding[]): Finding[] {
  return [...new Map(findings.map((finding) => [finding.message, finding])).values()];
}

export async function packAtlas(
  manifest: Manifest,
  job: Job,
  options: PackOptions = {},
): Promise<PackedAtlas> {
  const { settings } = manifest;
  const loaded = await loadSprites(manifest, job);
  const kept =
    settings.keepLayout && !options.repack ? readKeptLayout(manifest) : { scales: [], findings: [] };
  let findings = [...loaded.findings, ...kept.findings];
  const main = mainScale(manifest);
  const packedByScale = new Map<number, PackedScale>();

  for (const scale of new Set([main, ...settings.scales])) {
    if (hasErrors(findings)) {
      findings = findings.concat(checkFit(manifest, loaded, scale));
      continue;
    }
    const { packed, findings: more } = await layOut(manifest, loaded, scale, job, {
      kept: kept.scales.find((entry) => entry.scale === scale),
      onLayout: scale === main ? options.onLayout : undefined,
    });
    findings = findings.concat(more);
    if (packed) packedByScale.set(scale, packed);
  }
  const scales = hasErrors(findings)
    ? []
    : settings.scales.flatMap((scale) => packedByScale.get(scale) ?? []);
  return { scales, findings: distinct(findings) };
}
