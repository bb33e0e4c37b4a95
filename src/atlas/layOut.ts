/** Lays the loaded sprites out at one scale. */
import type { Manifest } from '../manifest/manifest';
import type { Finding } from '../manifest/problem';
import { PackError } from '../packing/errors';
import { searchLayout } from '../packing/search/searchLayout';
import type { Layout } from '../packing/types';
import { explainPackError } from './fitProblems';
import { collectFrames, type Frame } from './frames';
import { groupsOf } from './groups';
import type { Job } from './job';
import { placesToKeep, type KeptScale } from './keptLayout';
import type { LoadedSprites } from './load';
import { findLayout, layoutOptions, type SearchInput } from './search';

/** The atlas at one scale: all that is needed to show, describe or draw it. */
export interface PackedScale extends Pick<LoadedSprites, 'sprites' | 'animations'> {
  manifest: Manifest;
  scale: number;
  frames: Frame[];
  layout: Layout;
}

export interface LayOutOptions {
  kept?: KeptScale;
  /** Gets ever better layouts on the way. */
  onLayout?: (packed: PackedScale) => void;
}

/** The scale that stands for the atlas in the preview and in comparisons. */
export function mainScale({ settings: { scales } }: Manifest): number {
  return scales.includes(1) ? 1 : scales[0];
}

function prepare(
  manifest: Manifest,
  { sprites, animations }: LoadedSprites,
  scale: number,
  apart?: Set<string>,
) {
  const { settings } = manifest;
  const groups = groupsOf(sprites, animations);
  const { frames, tied } = collectFrames(sprites, groups, settings.scales.indexOf(scale), settings, apart);
  const input: SearchInput = { rects: frames.map(({ rect }) => rect), options: layoutOptions(settings) };
  return { subject: { manifest, scale, sprites, animations, frames }, input, tied };
}

/** Which sprites could not fit, for a run that other errors have already failed. */
export function checkFit(manifest: Manifest, loaded: LoadedSprites, scale: number): Finding[] {
  const { subject, input } = prepare(manifest, loaded, scale);
  try {
    searchLayout(input.rects, { ...input.options, maxPages: undefined }).next();
    return [];
  } catch (error) {
    if (error instanceof PackError) return explainPackError(error, manifest, subject);
    throw error;
  }
}

function splitGroup(group: string): Finding {
  const message = `The ${group} is spread over several pages, as it found no room on one. Raise "binWidth" or "binHeight" to keep it together.`;
  return {
    severity: 'warning',
    code: 'split-group',
    message,
    path: [group.startsWith('group') ? 'sprites' : 'animations'],
  };
}

export async function layOut(
  manifest: Manifest,
  loaded: LoadedSprites,
  scale: number,
  job: Job,
  { kept, onLayout }: LayOutOptions = {},
): Promise<{ packed?: PackedScale; findings: Finding[] }> {
  const apart = new Set<string>();
  for (;;) {
    const { subject, input, tied } = prepare(manifest, loaded, scale, apart);
    let layout;
    try {
      const places = kept && placesToKeep(kept, subject.sprites, subject.frames);
      layout = await findLayout(
        { ...input, kept: places },
        job,
        onLayout && ((step) => onLayout({ ...subject, layout: step })),
      );
    } catch (error) {
      if (error instanceof PackError) return { findings: explainPackError(error, manifest, subject) };
      throw error;
    }
    // A shared frame, such as a blank one, can tie more groups together than a page holds. Those get their own copies.
    const split = new Set(layout.splitGroups);
    const toUntie = [...tied].filter(([, root]) => split.has(root));
    if (toUntie.length === 0)
      return { packed: { ...subject, layout }, findings: layout.splitGroups.map(splitGroup) };
    for (const [group] of toUntie) apart.add(group);
  }
}
